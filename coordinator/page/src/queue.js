// The jobs of `coordinator serve`, each a link to its own figures and answer.

/** @import { JobEntry, Queue } from "./snapshot.js" */
/** @import { Column } from "./table.js" */
import { reveal, setText } from "./dom.js";
import { percent, plural } from "./format.js";
import { linkTo } from "./location.js";
import { Table } from "./table.js";

const STAGES = ["running", "queued", "stopped", "failed", "done"];

/** @type {Column<JobEntry>[]} */
const COLUMNS = [
  {
    title: "Job",
    kind: "words",
    text: (entry) => entry.job,
    link: (entry) => linkTo(entry.id),
    note: (entry) => entry.failure.split("\n")[0] ?? "",
  },
  {
    title: "State",
    kind: "state",
    text: ({ stage }) => stage,
    order: ({ stage }) => STAGES.indexOf(stage),
  },
  { title: "Done", kind: "number", text: (entry) => percent(entry.fraction_done) },
];

/** @type {string | null} */
let shownId = null;
/** @type {Table<JobEntry>} */
const table = new Table("queue", 8, ({ id, stage }) =>
  id === shownId ? `${stage} chosen` : stage,
);

/**
 * @param {Queue | null} queue
 * @param {string | null} id The job that the rest of the page is about.
 */
export function showQueue(queue, id) {
  reveal("queue-section", queue !== null);
  if (!queue) return;
  const isOther = id !== shownId;
  shownId = id;
  table.show(COLUMNS, queue.jobs);
  if (isOther) table.turnToRow((entry) => entry.id === id);

  const counts = STAGES.map((stage) => ({
    stage,
    jobs: queue.jobs.filter((job) => job.stage === stage).length,
  }));
  const jobs = counts.filter(({ jobs }) => jobs > 0).map(({ stage, jobs }) => `${jobs} ${stage}`);
  const crew = `${plural(queue.workers, "worker")}, with ${plural(queue.threads, "thread")}`;
  setText("queue-summary", `${jobs.join(", ") || "no job"}; ${crew}`);
}

// Asks the coordinator for a snapshot every second, and shows it. The address may end in `#ID`, for
// one job; otherwise the page follows the current one.

/** @import { Overview, Snapshot } from "./snapshot.js" */
import { showAnswer } from "./answer.js";
import { address, ask, news, readJson } from "./api.js";
import { showBreakdown } from "./breakdown.js";
import { showClasses } from "./classes.js";
import { reveal, setText } from "./dom.js";
import { showDownloads } from "./downloads.js";
import { showLoss, showNotices } from "./notices.js";
import { showChecks, showProgress } from "./progress.js";
import { showQueue } from "./queue.js";
import { showThroughput } from "./throughput.js";
import { showWorkers } from "./workers.js";

const PAUSE_MILLISECONDS = 1000;
const PATIENCE_MILLISECONDS = 8000;
const PARTS = [
  showProgress,
  showBreakdown,
  showAnswer,
  showDownloads,
  showChecks,
  showClasses,
  showThroughput,
  showWorkers,
];

/** @type {{ overview: Overview, snapshot: Snapshot | null, time: Date } | null} */
let latest = null;
let timer = 0;

const chosenJob = () => location.hash.slice(1);

function showJob() {
  const snapshot = latest?.snapshot;
  if (snapshot) PARTS.forEach((show) => show(snapshot));
}

/** @param {Overview | Snapshot} overview */
function show(overview) {
  const snapshot = "progress" in overview ? overview : null;
  latest = { overview, snapshot, time: new Date() };
  showNotices(overview, snapshot);
  showQueue(overview.queue, snapshot?.progress.id ?? null);
  setText("job", snapshot?.progress.job ?? "");
  reveal("follow", chosenJob() !== "");
  reveal("run", snapshot !== null);
}

/** A coordinator that exits after its one job is not lost. */
function hasEnded() {
  const stage = latest?.snapshot?.progress.stage;
  return !latest?.overview.queue && (stage === "done" || stage === "failed");
}

async function refresh() {
  const job = chosenJob();
  const { body } = await ask(address("snapshot", { job, brief: "true" }), PATIENCE_MILLISECONDS);
  const overview = body && (await readJson(body).catch(() => null));
  // The request for the other job carries on from here.
  if (job !== chosenJob()) return;
  clearTimeout(timer);
  timer = window.setTimeout(refresh, PAUSE_MILLISECONDS);
  if (overview) show(overview);
  else if (!hasEnded()) showLoss(latest?.time ?? null);
  showJob();
}

addEventListener("hashchange", refresh);
addEventListener("resize", showJob);
addEventListener("input", showJob);
news.addEventListener("arrival", showJob);
await refresh();

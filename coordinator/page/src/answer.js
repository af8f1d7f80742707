// What the job has found: its counts, its semigroups so far, and a search's verdict.

/** @import { Answer, Progress, Sheet, Snapshot } from "./snapshot.js" */
import { Keeper, address, readJson } from "./api.js";
import { breakdownsToKeep, chosenBreakdown } from "./breakdown.js";
import { Chart } from "./chart.js";
import { columnsOf, isSampled } from "./columns.js";
import { find, reveal, say, setText } from "./dom.js";
import { grouped, plural, whole } from "./format.js";
import { hasPicture, pictureOf, suitsLogarithms } from "./plots.js";
import { Table } from "./table.js";

const REFUTED =
  "Wilf's conjecture FAILS: a semigroup that this job has found has a negative Wilf number.";

/** @type {Keeper<Answer>} */
const answers = new Keeper(readJson);
/** @type {Table<string[]>} */
const countTable = new Table("counts", 12);
/** @type {Table<string[]>} */
const semigroupTable = new Table("semigroups", 10);
const chart = new Chart("plot");
const logarithmic = find("logarithmic", HTMLInputElement);
/** @type {Sheet | null} */
let shownCounts = null;

logarithmic.addEventListener("change", () => {
  if (shownCounts) chart.show(pictureOf(shownCounts, logarithmic.checked));
});

/**
 * @param {Snapshot} snapshot
 * @param {string | null} by Null for the answer that was asked for, which alone has semigroups.
 */
export const answerOf = (snapshot, by) =>
  answers.get(address("answer", { job: snapshot.progress.id, by }), snapshot);

/**
 * Whether more semigroups match than were kept.
 * @param {Answer} answer
 */
export const isPartOfMatches = ({ match_count, semigroups }) =>
  BigInt(match_count ?? 0) > (semigroups?.row_count ?? 0);

/** @param {Sheet} sheet */
const cutNote = ({ rows, row_count }) =>
  rows.length < row_count
    ? `The page has the first ${whole(rows.length)} of the ${plural(row_count, "row")} that the downloads have.`
    : "";

/**
 * @param {Sheet} counts
 * @param {string[]} remarks
 * @param {Progress} progress
 */
function showCounts(counts, remarks, { id, genus }) {
  const what = isSampled(counts) ? "Estimates, with 95% intervals," : "Counts";
  const isOfOneGenus = genus !== null && !counts.columns.includes("genus");
  setText("counts-title", isOfOneGenus ? `${what} of genus ${genus}` : what.replace(/,$/, ""));
  countTable.show(columnsOf(counts), counts.rows, id);
  say(
    "counts-note",
    [cutNote(counts), ...remarks.map((remark) => `Note: ${remark}.`)].join(" ").trim(),
  );
  reveal("plot-part", hasPicture(counts));
  if (!hasPicture(counts)) return countTable.turnTo(0);
  logarithmic.checked = suitsLogarithms(counts);
  chart.show(pictureOf(counts, logarithmic.checked));
  // In a table by genus, the last row is the one that was asked for.
  countTable.turnTo(
    counts.columns[0] === "genus" && counts.key_count === 1 && logarithmic.checked ? Infinity : 0,
  );
}

/**
 * @param {Answer | null} answer
 * @param {Progress} progress
 */
function showSemigroups(answer, { id, stage }) {
  const sheet = answer?.semigroups;
  reveal("semigroups-section", Boolean(sheet));
  if (!sheet) return;
  const isPart = isPartOfMatches(answer);
  const what = isPart
    ? `The first ${whole(sheet.row_count)} of ${grouped(answer.match_count ?? "0")} matches`
    : "Semigroups found";
  const hasFailed = stage === "failed";
  const when = answer.is_final ? "" : hasFailed ? " before the job failed" : " so far";
  setText("semigroups-title", what + when);
  semigroupTable.show(columnsOf(sheet), sheet.rows, id);
  const notes = [
    sheet.row_count === 0 && (answer.is_final || hasFailed ? "None." : "None yet."),
    isPart && "The job counts all of its matches, but keeps only as many as --keep asks for.",
    !hasFailed && cutNote(sheet),
  ];
  say("semigroups-note", notes.filter(Boolean).join(" "));
}

/** @param {Answer | null} answer */
function showVerdict(answer) {
  const isRefuted = answer?.refutes_wilf ?? false;
  say("verdict", answer?.verdict ?? (isRefuted ? REFUTED : null));
  find("verdict", HTMLElement).className = `notice wide ${isRefuted ? "bad" : "good"}`;
}

/** @param {ReturnType<typeof answerOf> | null} reply */
function showFault(reply) {
  const cure =
    "This page keeps trying, and “coordinator start” with --linger 1h serves a finished job again.";
  const explanation = reply?.isRefused
    ? `This table cannot be shown: ${reply.fault}.`
    : `The answer could not be fetched (${reply?.fault}). ${cure}`;
  say("answer-fault", reply?.fault ? explanation : null);
}

/** @param {Snapshot} snapshot */
export function showAnswer(snapshot) {
  const { progress, fields, has_semigroups } = snapshot;
  const by = chosenBreakdown(snapshot);
  const table = progress.state === "done" ? answerOf(snapshot, by) : null;
  const asked = has_semigroups ? answerOf(snapshot, null).value : null;
  for (const kept of breakdownsToKeep(snapshot)) answerOf(snapshot, kept);
  showFault(table);
  showVerdict(asked);
  showSemigroups(asked, progress);

  const counts = table?.value?.counts ?? null;
  // The choice of a breakdown stays while another is on its way.
  reveal("counts-section", table !== null && (counts !== null || fields.length > 0 || by !== null));
  reveal("counts-body", counts !== null);
  if (counts && counts !== shownCounts) showCounts(counts, table?.value?.remarks ?? [], progress);
  shownCounts = counts;
}

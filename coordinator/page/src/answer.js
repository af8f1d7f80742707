// What the job has found: its counts, its semigroups so far, and a search's verdict.

/** @import { Answer, Sheet, Snapshot } from "./snapshot.js" */
/** @import { Column } from "./table.js" */
import { Keeper, address, readJson } from "./api.js";
import { chosenBreakdown } from "./breakdown.js";
import { Chart } from "./chart.js";
import { find, reveal, say, setText } from "./dom.js";
import { approximate, heading, plural, whole } from "./format.js";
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
/** @type {Answer | null} */
let shown = null;

logarithmic.addEventListener("change", () => {
  if (shown?.counts) chart.show(pictureOf(shown.counts, logarithmic.checked));
});

/**
 * @param {Sheet} sheet
 * @param {(text: string) => string} spellLast
 * @returns {Column<string[]>[]}
 */
function columnsOf({ columns, key_count, rows }, spellLast = (text) => text) {
  return columns.map((name, place) => {
    const title = heading(name);
    /** @param {string[]} row */
    const text = (row) => row[place] ?? "";
    if (key_count > 0 && place === key_count) {
      return { title, kind: "count", text, order: (row) => BigInt(text(row)) };
    }
    if (key_count === 0 && rows.some((row) => Number.isNaN(Number(text(row))))) {
      return { title, kind: "words", text };
    }
    const spell = place === columns.length - 1 ? spellLast : String;
    return {
      title,
      kind: "number",
      text: (row) => spell(text(row)),
      order: (row) => approximate(text(row)),
    };
  });
}

/** @param {string} mean */
const withDecimal = (mean) =>
  mean.includes("/") ? `${mean} ≈ ${approximate(mean).toPrecision(7)}` : mean;

/** @param {Sheet} sheet */
const cutNote = ({ rows, row_count }) =>
  rows.length < row_count
    ? `These are the first ${whole(rows.length)} of ${plural(row_count, "row")}. The downloads have all.`
    : "";

/**
 * @param {Sheet} counts
 * @param {string[]} remarks
 * @param {number | null} genus The job's.
 */
function showCounts(counts, remarks, genus) {
  setText(
    "counts-title",
    genus === null || counts.columns.includes("genus") ? "Counts" : `Counts of genus ${genus}`,
  );
  countTable.show(columnsOf(counts, withDecimal), counts.rows);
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
 * @param {Sheet} semigroups
 * @param {boolean} isFinal
 */
function showSemigroups(semigroups, isFinal) {
  setText("semigroups-title", isFinal ? "Semigroups found" : "Semigroups found so far");
  semigroupTable.show(columnsOf(semigroups), semigroups.rows);
  const none = isFinal ? "None." : "None yet.";
  say("semigroups-note", semigroups.row_count === 0 ? none : cutNote(semigroups));
}

/** @param {Answer | null} answer */
function showVerdict(answer) {
  const isRefuted = answer?.refutes_wilf ?? false;
  say("verdict", answer?.verdict ?? (isRefuted ? REFUTED : null));
  find("verdict", HTMLElement).className = `notice wide ${isRefuted ? "bad" : "good"}`;
}

/** @param {Snapshot} snapshot */
export function showAnswer(snapshot) {
  const isDone = snapshot.progress.state === "done";
  /** @param {string | null} by */
  const get = (by) => answers.get(address("answer", { job: snapshot.progress.id, by }), snapshot);
  const { value: answer, fault } =
    isDone || snapshot.has_semigroups
      ? get(chosenBreakdown(snapshot))
      : { value: null, fault: null };
  if (isDone && !snapshot.queue) snapshot.fields.forEach(get);

  const counts = isDone ? answer?.counts : null;
  // The choice of a breakdown stays while another is on its way.
  reveal("counts-section", isDone && (Boolean(counts) || snapshot.fields.length > 0));
  reveal("counts-body", Boolean(counts));
  reveal("semigroups-section", Boolean(answer?.semigroups));
  const cure =
    "This page keeps trying, and “coordinator start” with --linger 1h serves a finished job again.";
  say(
    "answer-fault",
    isDone && fault ? `The answer could not be fetched (${fault}). ${cure}` : null,
  );
  if (answer === shown) return;
  shown = answer;
  showVerdict(answer);
  if (counts) showCounts(counts, answer?.remarks ?? [], snapshot.progress.genus);
  if (answer?.semigroups) showSemigroups(answer.semigroups, answer.is_final);
}

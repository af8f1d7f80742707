// The downloads. A coordinator with one job exits soon after it, so they are fetched at once and
// kept in the browser. One with a queue stays, and is asked only for what is clicked.

/** @import { Snapshot } from "./snapshot.js" */
import { answerOf, isPartOfMatches } from "./answer.js";
import { Keeper, address } from "./api.js";
import { breakdownsToKeep, chosenBreakdown } from "./breakdown.js";
import { create, find, setText } from "./dom.js";
import { whole } from "./format.js";

/**
 * @typedef {object} Download
 * @property {string} title
 * @property {"result" | "matches"} route
 * @property {string} format
 * @property {string | null} by
 * @property {string} suffix What follows the job's ID in the file's name.
 */

const TABLE_FORMATS = [
  { title: "Text", format: "text", ending: "txt" },
  { title: "CSV", format: "csv", ending: "csv" },
  { title: "JSON", format: "json", ending: "json" },
  { title: "LaTeX", format: "latex", ending: "tex" },
];
const LIST_FORMATS = [
  { title: "", format: "generators", ending: "txt" },
  { title: " for GAP", format: "gap", ending: "g" },
];

/** Two such parts and an ending fit in the 255 bytes that a file's name may have. */
const LONGEST_PART_OF_NAME = 100;

const place = find("links", HTMLElement);
const files = new Keeper((body) => URL.createObjectURL(body));

/**
 * Text for the name of a file. Where signs or the end are dropped, a hash keeps two texts apart.
 * @param {string} text
 * @param {RegExp} plain Matches a text that can stand as it is.
 */
function partOfName(text, plain) {
  if (plain.test(text) && text.length <= LONGEST_PART_OF_NAME) return text.replaceAll(",", "-");
  // FNV-1a, in 32 bits.
  const bytes = new TextEncoder().encode(text);
  const hash = bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x1000193) >>> 0, 0x811c9dc5);
  const words = (text.match(/\w+/g) ?? []).join("-").slice(0, LONGEST_PART_OF_NAME);
  return `${words}-${hash.toString(16)}`;
}

/**
 * @param {Snapshot} snapshot
 * @param {string | null} by
 * @returns {Download[]}
 */
function tablesOf(snapshot, by) {
  const fields = by ?? snapshot.by;
  const isNamed = !fields || snapshot.progress.id.endsWith(`-by-${fields}`);
  const name = isNamed ? "" : `-by-${partOfName(fields, /^[\w,]+$/)}`;
  return TABLE_FORMATS.map(({ title, format, ending }) => {
    return { title, route: "result", format, by, suffix: `${name}.${ending}` };
  });
}

/**
 * A list that is only a part says so in its link and in its file's name.
 * @param {Snapshot} snapshot
 */
function wordsForList(snapshot) {
  if (snapshot.progress.state !== "done")
    return { what: "Matches so far", name: "matches-partial" };
  const answer = answerOf(snapshot, null).value;
  if (!answer?.is_final || !answer.semigroups) return null;
  const kept = answer.semigroups.row_count;
  return isPartOfMatches(answer)
    ? { what: `First ${whole(kept)} of the matches`, name: `first-${kept}-matches` }
    : { what: "Matches", name: "matches" };
}

/**
 * @param {Snapshot} snapshot
 * @returns {Download[]}
 */
function listsOf(snapshot) {
  const words = snapshot.has_semigroups && wordsForList(snapshot);
  if (!words) return [];
  return LIST_FORMATS.map(({ title, format, ending }) => {
    const suffix = `-${words.name}.${ending}`;
    return { title: words.what + title, route: "matches", format, by: null, suffix };
  });
}

/**
 * @param {Snapshot} snapshot
 * @param {Download} download
 */
function linkOf(snapshot, { title, route, format, by, suffix }) {
  const { id, state } = snapshot.progress;
  const mark = state === "done" ? "verdict" : "partial";
  const url = address(route, { job: id, format, by, [mark]: "true" });
  const { value, fault } =
    state === "done" && !snapshot.queue ? files.get(url, snapshot) : { value: url, fault: null };
  return { title, href: value, fault, name: partOfName(id, /^[\w,.-]+$/) + suffix };
}

/**
 * @param {Snapshot} snapshot
 * @param {boolean} isInTouch Whether the coordinator answers.
 * @returns {{ links: ReturnType<typeof linkOf>[], note: string }}
 */
function offerOf(snapshot, isInTouch) {
  const { state, stage } = snapshot.progress;
  const none = (/** @type {string} */ note) => ({ links: [], note });
  if (stage === "failed") return none("The job has failed, so there is no result to download.");
  if (!isInTouch && (snapshot.queue || state !== "done")) {
    return none("Nothing can be downloaded until the coordinator answers again.");
  }
  const by = chosenBreakdown(snapshot);
  const hasTables = state === "done" && !answerOf(snapshot, by).isRefused;
  const downloads = [...(hasTables ? tablesOf(snapshot, by) : []), ...listsOf(snapshot)];
  const links = downloads.map((download) => linkOf(snapshot, download));
  if (state !== "done") {
    const when = stage === "stopped" ? "has been resumed and is done" : "is done";
    return { links, note: `The result can be downloaded here when the job ${when}.` };
  }
  const fault = links.find((link) => link.fault)?.fault;
  if (fault) {
    const cure = "This page keeps trying, and “coordinator export” prints them.";
    return { links, note: `Not all could be fetched (${fault}). ${cure}` };
  }
  return { links, note: links.some(({ href }) => href === null) ? "Fetching them…" : "" };
}

/**
 * @param {Snapshot} snapshot
 * @param {boolean} isInTouch
 */
export function showDownloads(snapshot, isInTouch) {
  const { links, note } = offerOf(snapshot, isInTouch);
  for (const by of breakdownsToKeep(snapshot)) {
    for (const download of tablesOf(snapshot, by)) linkOf(snapshot, download);
  }
  // The anchors are kept, and with them the keyboard's focus.
  while (place.children.length > links.length) place.lastElementChild?.remove();
  links.forEach(({ title, href, name }, index) => {
    const anchor = place.querySelectorAll("a")[index] ?? place.appendChild(create("a"));
    Object.assign(anchor, { hidden: href === null, href: href ?? "", download: name });
    setText(anchor, title);
  });
  setText("results-note", note);
}

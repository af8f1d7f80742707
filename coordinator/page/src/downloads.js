// The downloads. A coordinator with one job exits soon after it, so they are fetched at once and
// kept in the browser. One with a queue stays, and is asked only for what is clicked.

/** @import { Snapshot } from "./snapshot.js" */
import { Keeper, address } from "./api.js";
import { chosenBreakdown } from "./breakdown.js";
import { create, find, setText } from "./dom.js";

/** @typedef {{ title: string, route: string, format: string, ending: string, by?: string | null }} Download */

/** @type {Download[]} */
const TABLES = [
  { title: "Text", route: "result", format: "text", ending: "txt" },
  { title: "CSV", route: "result", format: "csv", ending: "csv" },
  { title: "JSON", route: "result", format: "json", ending: "json" },
  { title: "LaTeX", route: "result", format: "latex", ending: "tex" },
];
/** @type {Download[]} */
const BREAKDOWNS = [
  { title: "CSV by m", route: "result", format: "csv", ending: "csv", by: "multiplicity" },
  { title: "CSV by F", route: "result", format: "csv", ending: "csv", by: "frobenius" },
];
/** @type {Download[]} */
const LISTS = [
  { title: "Matches", route: "matches", format: "generators", ending: "txt" },
  { title: "Matches for GAP", route: "matches", format: "gap", ending: "g" },
];

/** A question can be longer than the name of a file may be. */
const LONGEST_NAME = 120;

const place = find("links", HTMLElement);
const files = new Keeper((body) => URL.createObjectURL(body));

/** @param {Snapshot} snapshot */
function downloadsOf(snapshot) {
  const lists = snapshot.has_semigroups ? LISTS : [];
  if (snapshot.progress.state !== "done") {
    return lists.map((list) => ({
      ...list,
      title: list.title.replace("Matches", "Matches so far"),
    }));
  }
  return [
    ...TABLES.map((table) => ({ ...table, by: chosenBreakdown(snapshot) })),
    ...BREAKDOWNS.filter(({ by }) => snapshot.fields.some((field) => field === by)),
    ...lists,
  ];
}

/**
 * @param {Snapshot} snapshot
 * @param {Download} download
 */
function linkOf(snapshot, { title, route, format, ending, by = null }) {
  const isDone = snapshot.progress.state === "done";
  const url = address(route, {
    job: snapshot.progress.id,
    format,
    by,
    [isDone ? "verdict" : "partial"]: "true",
  });
  const { value, fault } =
    isDone && !snapshot.queue ? files.get(url, snapshot) : { value: url, fault: null };
  /** @param {string} text */
  const words = (text) => (text.match(/\w+/g) ?? []).join("-").slice(0, LONGEST_NAME);
  const parts = [
    words(snapshot.progress.job),
    by && `by-${words(by)}`,
    route === "matches" && route,
    !isDone && "partial",
  ];
  return { title, href: value, fault, name: `${parts.filter(Boolean).join("-")}.${ending}` };
}

/**
 * @param {Snapshot} snapshot
 * @param {ReturnType<typeof linkOf>[]} links
 */
function noteOn({ progress }, links) {
  if (progress.state !== "done") return "The result can be downloaded here when the job is done.";
  const fault = links.find((link) => link.fault)?.fault;
  if (fault)
    return `Not all could be fetched (${fault}). This page keeps trying, and “coordinator export” prints them.`;
  return links.some(({ href }) => href === null) ? "Fetching them…" : "";
}

/** @param {Snapshot} snapshot */
export function showDownloads(snapshot) {
  const links = downloadsOf(snapshot).map((download) => linkOf(snapshot, download));
  // The anchors are kept, and with them the keyboard's focus.
  while (place.children.length > links.length) place.lastElementChild?.remove();
  links.forEach(({ title, href, name }, index) => {
    const anchor = place.querySelectorAll("a")[index] ?? place.appendChild(create("a"));
    Object.assign(anchor, { hidden: href === null, href: href ?? "", download: name });
    setText(anchor, title);
  });

  setText("results-note", noteOn(snapshot, links));
}

// The choice of the fields by which a finished job's counts are shown and downloaded. The page's
// address holds it, and the two menus only show and change the address.

/** @import { Snapshot } from "./snapshot.js" */
import { find, reveal } from "./dom.js";
import { heading } from "./format.js";
import { linkTo, readLocation } from "./location.js";

const [first, second] = [
  find("first-field", HTMLSelectElement),
  find("second-field", HTMLSelectElement),
];
let shownJob = "";
/** The job, the fields and the choice that the menus were last set to. */
let shownChoice = "";

find("breakdown", HTMLElement).addEventListener("input", () => {
  const fields = first.value ? new Set([first.value, second.value].filter(Boolean)) : [];
  location.replace(linkTo(shownJob, [...fields].join()));
});

/**
 * As `--by` takes it, or null for the table that the job was asked for.
 * @param {Snapshot} snapshot
 */
export function chosenBreakdown({ progress }) {
  const { job, by } = readLocation();
  // The address changes before the snapshot of its job arrives.
  return job === null || job === progress.id ? by : null;
}

/**
 * Those that are fetched before anyone chooses them, since `coordinator start` exits after its job.
 * @param {Snapshot} snapshot
 */
export const breakdownsToKeep = ({ progress, queue, fields }) =>
  progress.state === "done" && !queue ? [null, ...fields] : [];

/** @param {Snapshot} snapshot */
export function showBreakdown(snapshot) {
  const { progress, fields } = snapshot;
  const by = chosenBreakdown(snapshot) ?? "";
  reveal("breakdown", fields.length > 0 || by !== "");
  const choice = JSON.stringify([progress.id, fields, by]);
  if (choice === shownChoice) return;
  [shownJob, shownChoice] = [progress.id, choice];

  // A field may hold commas of its own, as `max(e, t)` does, so the text is not split.
  const pairs = fields.flatMap((one) => fields.map((other) => [one, other]));
  const [one = by, other = ""] = pairs.find((pair) => pair.join() === by) ?? [];
  /** @param {string} field */
  const option = (field) => new Option(heading(field), field);
  // An address that was typed may ask for more than the menus offer.
  const offered = new Set([...fields, one].filter(Boolean));
  first.replaceChildren(new Option("what was asked", ""), ...[...offered].map(option));
  const others = fields.filter((field) => field !== one);
  second.replaceChildren(new Option("nothing else", ""), ...others.map(option));
  [first.value, second.value, second.disabled] = [one, other, one === ""];
}

// The choice of the fields by which a finished job's counts are shown and downloaded.

/** @import { Snapshot } from "./snapshot.js" */
import { find, reveal } from "./dom.js";
import { heading } from "./format.js";

const [first, second] = [
  find("first-field", HTMLSelectElement),
  find("second-field", HTMLSelectElement),
];
/** The job and the fields that are on offer. */
let offered = "";

/**
 * As `--by` takes it.
 * @param {Snapshot} snapshot
 */
export const chosenBreakdown = ({ by }) =>
  first.value ? [first.value, second.value].filter(Boolean).join(",") : by;

/** @param {Snapshot} snapshot */
export function showBreakdown({ progress, fields }) {
  reveal("breakdown", fields.length > 0);
  const offer = [progress.id, ...fields].join();
  if (offer !== offered) {
    offered = offer;
    const options = () => fields.map((field) => new Option(heading(field), field));
    first.replaceChildren(new Option("what was asked", ""), ...options());
    second.replaceChildren(new Option("nothing else", ""), ...options());
  }
  second.disabled = first.value === "";
  if (second.disabled || second.value === first.value) second.value = "";
}

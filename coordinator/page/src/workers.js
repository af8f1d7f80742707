// The table of workers. It holds one page of rows, so a thousand workers cost no more than a few.

/** @import { WorkerStatus } from "./snapshot.js" */
import { create, find, setText } from "./dom.js";
import { duration, speed, unitOfSpeed, whole } from "./format.js";

const PAGE_SIZE = 25;
/** Half of the default lease, and several missed heartbeats. */
const SILENT_SECONDS = 15;
/** Puts node2 before node10. */
const BY_NAME = new Intl.Collator("en", { numeric: true });

/** @type {WorkerStatus[]} */
let workers = [];
/** One unit for the whole column, so that speeds compare at a glance. */
let unit = unitOfSpeed(0);
/** @type {keyof WorkerStatus} */
let sortKey = "host";
let isAscending = true;
let page = 0;

/** @type {{ title: string, key: keyof WorkerStatus, format?: (value: number) => string }[]} */
const COLUMNS = [
  { title: "Host", key: "host" },
  { title: "Build", key: "build" },
  { title: "Instruction set", key: "simd" },
  { title: "Threads", key: "threads", format: whole },
  { title: "Tasks", key: "tasks_done", format: whole },
  { title: "Speed", key: "fraction_per_second", format: (value) => speed(value, unit) },
  { title: "Last contact", key: "seconds_since_contact", format: (age) => `${duration(age)} ago` },
];

const body = find("workers", HTMLTableSectionElement);
const filter = find("filter", HTMLInputElement);
const [previous, next] = [find("previous", HTMLButtonElement), find("next", HTMLButtonElement)];

const headings = COLUMNS.map(({ title, key, format }) => {
  const [heading, button] = [create("th"), create("button", title)];
  heading.classList.toggle("number", Boolean(format));
  heading.append(button);
  button.addEventListener("click", () => {
    // A new column of numbers starts with its largest.
    isAscending = key === sortKey ? !isAscending : !format;
    sortKey = key;
    turnTo(0);
  });
  return { heading, key };
});
find("columns", HTMLElement).append(...headings.map(({ heading }) => heading));
filter.addEventListener("input", () => turnTo(0));
previous.addEventListener("click", () => turnTo(page - 1));
next.addEventListener("click", () => turnTo(page + 1));

/**
 * @param {WorkerStatus} one
 * @param {WorkerStatus} other
 */
function compare(one, other) {
  const [a, b] = [one[sortKey], other[sortKey]];
  const isText = typeof a === "string" || typeof b === "string";
  const order = isText ? BY_NAME.compare(`${a}`, `${b}`) : a - b;
  return (isAscending ? order : -order) || BY_NAME.compare(one.host, other.host);
}

/**
 * @param {HTMLTableRowElement} row
 * @param {WorkerStatus} worker
 */
function fill(row, worker) {
  row.classList.toggle("silent", worker.seconds_since_contact >= SILENT_SECONDS);
  row.title = worker.host;
  COLUMNS.forEach(({ key, format }, index) => {
    const cell = row.cells[index] ?? row.insertCell();
    cell.classList.toggle("number", Boolean(format));
    setText(cell, format ? format(Number(worker[key])) : `${worker[key]}`);
  });
}

/** @param {number} wanted The page, from 0. */
function turnTo(wanted) {
  const text = filter.value.trim().toLowerCase();
  const matches = workers.filter((worker) => worker.host.toLowerCase().includes(text)).sort(compare);
  const pages = Math.max(1, Math.ceil(matches.length / PAGE_SIZE));
  page = Math.min(wanted, pages - 1);
  const start = page * PAGE_SIZE;
  const shown = matches.slice(start, start + PAGE_SIZE);

  while (body.rows.length > shown.length) body.deleteRow(-1);
  shown.forEach((worker, index) => fill(body.rows[index] ?? body.insertRow(), worker));
  for (const { heading, key } of headings) {
    const direction = isAscending ? "ascending" : "descending";
    heading.setAttribute("aria-sort", key === sortKey ? direction : "none");
  }

  previous.hidden = next.hidden = pages === 1;
  [previous.disabled, next.disabled] = [page === 0, page === pages - 1];
  const range = `${whole(start + 1)} to ${whole(start + shown.length)} of ${whole(matches.length)}`;
  const none = workers.length > 0 ? "No host matches." : "No worker is connected.";
  setText("workers-caption", shown.length === 0 ? none : pages > 1 ? range : "");
}

/** @param {WorkerStatus[]} latest */
export function showWorkers(latest) {
  workers = latest;
  unit = unitOfSpeed(Math.max(0, ...workers.map((worker) => worker.fraction_per_second)));
  turnTo(page);
}

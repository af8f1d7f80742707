// The map of the classes: one cell for each multiplicity m and Frobenius number F.

/** @import { ClassStatus } from "./snapshot.js" */
import { find, setText } from "./dom.js";
import { percent, rounded, ticks } from "./format.js";

const MARGIN = { left: 30, right: 14, top: 16, bottom: 20 };
/** A class with this many powers of ten less work than the heaviest has the palest shade. */
const DECADES = 3;
const PALEST = 0.2;
const LEGEND = "Blue is counted and amber is open. The stronger the colour, the more work.";

const canvas = find("classes", HTMLCanvasElement);
/** @type {ClassStatus[]} */
let classes = [];
/** @type {{ x: number, y: number } | null} */
let pointer = null;

/**
 * Divides the pixels from `start` to `end` among the whole numbers that the values span.
 * @param {number[]} values
 * @param {number} start
 * @param {number} end
 */
function axis(values, start, end) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const step = (end - start) / (most - least + 1);
  const labels = ticks(most - least + 8, 8);
  const gap = labels[1] ?? 1;
  const first = Math.ceil(least / gap) * gap;
  return {
    labels: labels.map((label) => first + label).filter((label) => label <= most),
    /** @param {number} value */
    edge: (value) => Math.round(start + (value - least) * step),
    /** @param {number} pixel */
    valueAt: (pixel) => least + Math.floor((pixel - start) / step),
  };
}

/** @param {ClassStatus} status */
function describe({ multiplicity, frobenius, total, done }) {
  const state = `${percent(total > 0 ? done / total : 1)} done`;
  return `m = ${multiplicity}, F = ${frobenius}: ${state}, ${rounded(100 * total)}% of the job.`;
}

function draw() {
  const context = canvas.getContext("2d");
  if (!context || classes.length < 2) return;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  context.scale(devicePixelRatio, devicePixelRatio);
  const across = axis(classes.map((c) => c.frobenius), MARGIN.left, width - MARGIN.right);
  const up = axis(classes.map((c) => c.multiplicity), height - MARGIN.bottom, MARGIN.top);
  const style = getComputedStyle(canvas);
  const colours = { open: style.getPropertyValue("--open"), done: style.getPropertyValue("--done") };

  const heaviest = Math.max(...classes.map((status) => status.total));
  for (const { multiplicity, frobenius, total, done } of classes) {
    const [left, top] = [across.edge(frobenius), up.edge(multiplicity + 1)];
    const cellWidth = Math.max(1, across.edge(frobenius + 1) - left);
    const cellHeight = Math.max(1, up.edge(multiplicity) - top);
    const filled = total > 0 ? (cellWidth * done) / total : cellWidth;
    context.globalAlpha = Math.max(PALEST, 1 + Math.log10(total / heaviest) / DECADES);
    context.fillStyle = colours.done;
    context.fillRect(left, top, filled, cellHeight);
    context.fillStyle = colours.open;
    context.fillRect(left + filled, top, cellWidth - filled, cellHeight);
  }

  context.globalAlpha = 1;
  context.fillStyle = style.getPropertyValue("--quiet");
  context.font = `11px ${style.fontFamily}`;
  context.textAlign = "center";
  for (const label of across.labels) context.fillText(`${label}`, across.edge(label + 0.5), height - 4);
  context.textAlign = "right";
  for (const label of up.labels) context.fillText(`${label}`, MARGIN.left - 6, up.edge(label + 0.5) + 4);
  context.font = `italic 12px ${style.fontFamily}`;
  context.fillText("m", MARGIN.left - 6, 9);
  context.fillText("F", width - 1, height - 4);

  const [frobenius, multiplicity] = pointer ? [across.valueAt(pointer.x), up.valueAt(pointer.y)] : [];
  const pointed = classes.find((c) => c.frobenius === frobenius && c.multiplicity === multiplicity);
  setText("classes-caption", pointed ? describe(pointed) : LEGEND);
}

canvas.addEventListener("pointermove", (event) => {
  pointer = { x: event.offsetX, y: event.offsetY };
  draw();
});
canvas.addEventListener("pointerleave", () => {
  pointer = null;
  draw();
});

/** @param {ClassStatus[]} latest */
export function showClasses(latest) {
  classes = latest;
  // A job in N^d has no such classes.
  find("classes-section", HTMLElement).hidden = classes.length < 2;
  draw();
}

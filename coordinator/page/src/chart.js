// A chart of cells, any of which can be marked and read by mouse, finger or keyboard. It draws the
// map of the classes, histograms and heat maps.

/** @import { Axis } from "./axis.js" */
import { create, find, setText } from "./dom.js";

/**
 * @typedef {object} Cell
 * @property {number} x Its place across, from 0.
 * @property {number} y Its place up.
 * @property {number} strength Of its colour, from 0 to 1.
 * @property {number} height The part of its place that it fills.
 * @property {number} done The part of its width that is blue. The rest is amber.
 * @property {() => string} describe
 *
 * @typedef {{ across: Axis, up: Axis, cells: Cell[], legend: string }} Picture
 */

const MARGIN = { left: 46, right: 8, top: 22, bottom: 34 };
const LABEL_SIZE = 11;
/** A digit is narrower than this part of the size of its font. */
const DIGIT_WIDTH = 0.65;
const LABEL_GAP = 6;
const PALEST = 0.15;
/** A finger marks the nearest cell within this many pixels. */
const REACH = 24;
const HINT = "Point at a cell, tap it, or use the arrow keys.";
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const STEPS_WITH_SHIFT = 10;

/**
 * The cell with the least cost, if any has one below `limit`.
 * @param {Cell[]} cells
 * @param {(cell: Cell) => number} cost
 */
function best(cells, cost, limit = Infinity) {
  let found = null;
  for (const cell of cells) {
    const value = cost(cell);
    if (value < limit) [found, limit] = [cell, value];
  }
  return found;
}

export class Chart {
  #canvas = create("canvas");
  #mark = create("div", "", "mark");
  #reading = create("p", HINT, "reading");
  #legend = create("p", "", "caption");
  /** @type {Picture | null} */
  #picture = null;
  /** @type {Cell | null} */
  #marked = null;

  /** @param {string} id The element to fill. */
  constructor(id) {
    const canvas = this.#canvas;
    find(id, HTMLElement).append(canvas, this.#mark, this.#reading, this.#legend);
    [canvas.tabIndex, canvas.role, canvas.ariaRoleDescription] = [0, "application", "chart"];
    this.#reading.ariaLive = "polite";
    canvas.addEventListener("pointermove", (event) => this.#point(event));
    canvas.addEventListener("pointerdown", (event) => this.#point(event));
    // A finger leaves as soon as it has tapped.
    canvas.addEventListener("pointerleave", (event) => {
      if (event.pointerType === "mouse" && document.activeElement !== canvas) this.#choose(null);
    });
    canvas.addEventListener("keydown", (event) => this.#press(event));
    canvas.addEventListener("focus", () => {
      if (!canvas.matches(":focus-visible")) return;
      this.#choose(this.#marked ?? best(this.#cells(), (cell) => -cell.strength * cell.height));
    });
    new ResizeObserver(() => this.#draw()).observe(canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#draw());
  }

  /** @param {Picture} picture */
  show(picture) {
    const { x, y } = this.#marked ?? {};
    const isSameKind = picture.legend === this.#picture?.legend;
    this.#picture = picture;
    this.#marked =
      (isSameKind && picture.cells.find((cell) => cell.x === x && cell.y === y)) || null;
    this.#canvas.ariaLabel = `${picture.up.name} against ${picture.across.name}. ${HINT}`;
    setText(this.#legend, picture.legend);
    this.#draw();
  }

  #cells() {
    return this.#picture?.cells ?? [];
  }

  /** Where things are. Drawing and pointing both go by this, so they agree to the pixel. */
  #layout() {
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    const [columns, rows] = [this.#picture?.across.size ?? 1, this.#picture?.up.size ?? 1];
    const longest = Math.max(
      0,
      ...(this.#picture?.up.marks ?? []).map(({ label }) => label.length),
    );
    const labelWidth = longest * DIGIT_WIDTH * LABEL_SIZE;
    const start = Math.min(Math.max(MARGIN.left, labelWidth + LABEL_GAP), width / 2);
    /** @param {number} part */
    const x = (part) => Math.round(start + part * (width - start - MARGIN.right));
    /** @param {number} part */
    const y = (part) => Math.round(MARGIN.top + (1 - part) * (height - MARGIN.top - MARGIN.bottom));
    /** @param {Cell} cell */
    const boxOf = (cell) => {
      const [left, top] = [x(cell.x / columns), y((cell.y + 1) / rows)];
      const [right, bottom] = [x((cell.x + 1) / columns), y(cell.y / rows)];
      return { left, top, width: Math.max(1, right - left), height: Math.max(1, bottom - top) };
    };
    return { width, height, x, y, boxOf };
  }

  #draw() {
    const [pen, picture] = [this.#canvas.getContext("2d"), this.#picture];
    const { width, height, x, y, boxOf } = this.#layout();
    if (!pen || !picture || width === 0) return;
    [this.#canvas.width, this.#canvas.height] = [
      width * devicePixelRatio,
      height * devicePixelRatio,
    ];
    pen.scale(devicePixelRatio, devicePixelRatio);
    const style = getComputedStyle(this.#canvas);
    const [blue, amber] = [style.getPropertyValue("--done"), style.getPropertyValue("--open")];

    for (const cell of picture.cells) {
      const box = boxOf(cell);
      const [wide, high] = [
        box.width - (box.width > 5 ? 1 : 0),
        Math.ceil(box.height * cell.height),
      ];
      const top = box.top + box.height - high;
      pen.globalAlpha = PALEST + (1 - PALEST) * Math.max(0, cell.strength);
      pen.fillStyle = blue;
      pen.fillRect(box.left, top, wide * cell.done, high);
      pen.fillStyle = amber;
      pen.fillRect(box.left + wide * cell.done, top, wide * (1 - cell.done), high);
    }

    pen.globalAlpha = 1;
    pen.fillStyle = style.getPropertyValue("--quiet");
    pen.font = `${LABEL_SIZE}px ${style.fontFamily}`;
    pen.fillText(picture.up.name, 0, LABEL_SIZE, width);
    pen.textAlign = "right";
    for (const { at, label } of picture.up.marks)
      pen.fillText(label, x(0) - LABEL_GAP, y(at) + 4, x(0) - LABEL_GAP);
    pen.textAlign = "center";
    // A label is drawn whole, or left out if there is no room for it.
    let free = 0;
    for (const { at, label } of picture.across.marks) {
      const half = pen.measureText(label).width / 2;
      if (x(at) - half < free || x(at) + half > width) continue;
      pen.fillText(label, x(at), y(0) + 14);
      free = x(at) + half + LABEL_GAP;
    }
    pen.fillText(picture.across.name, x(0.5), height - 4, x(1) - x(0));
    this.#choose(this.#marked);
  }

  /** @param {Cell | null} cell */
  #choose(cell) {
    this.#marked = cell;
    this.#mark.hidden = cell === null;
    setText(this.#reading, cell?.describe() ?? HINT);
    for (const [side, pixels] of Object.entries(cell ? this.#layout().boxOf(cell) : {})) {
      this.#mark.style.setProperty(side, `${pixels}px`);
    }
  }

  /** @param {PointerEvent} event */
  #point({ offsetX, offsetY, pointerType }) {
    const [x, y, { boxOf }] = [Math.floor(offsetX), Math.floor(offsetY), this.#layout()];
    /** @param {Cell} cell */
    const distance = (cell) => {
      const { left, top, width, height } = boxOf(cell);
      return Math.hypot(
        Math.max(0, left - x, x + 1 - left - width),
        Math.max(0, top - y, y + 1 - top - height),
      );
    };
    this.#choose(best(this.#cells(), distance, pointerType === "mouse" ? 1 : REACH));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const arrow = ARROWS[event.key];
    if (event.key === "Escape") this.#choose(null);
    if (!arrow || event.altKey) return;
    event.preventDefault();
    let cell = this.#marked ?? this.#cells()[0];
    for (let steps = event.shiftKey ? STEPS_WITH_SHIFT : 1; cell && steps > 0; steps--) {
      cell = this.#neighbour(cell, arrow) ?? cell;
    }
    this.#choose(cell ?? null);
  }

  /**
   * The next cell in the same row or column, or failing that in the nearest one.
   * @param {Cell} from
   * @param {[number, number]} direction
   */
  #neighbour(from, [right, up]) {
    const cells = this.#cells();
    return best(cells, ({ x, y }) => {
      const ahead = (x - from.x) * right + (y - from.y) * up;
      const aside = Math.abs((x - from.x) * up + (y - from.y) * right);
      return ahead > 0 ? ahead + 1e6 * aside : Infinity;
    });
  }
}

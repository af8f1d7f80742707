// The chart of speed over time.

/** @import { Snapshot } from "./snapshot.js" */
import { find, reveal, setText } from "./dom.js";
import { SECOND, UNITS, rounded, ticks, unitOfSpeed } from "./format.js";

const MARGIN = { left: 40, right: 18, top: 8, bottom: 20 };

const chart = find("throughput", SVGSVGElement);

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function draw(tag, attributes, text = "") {
  const shape = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, `${value}`);
  shape.textContent = text;
  chart.append(shape);
}

/** @param {Snapshot} snapshot */
export function showThroughput({ history, progress }) {
  const points = history.map(({ seconds, fraction_per_second }) => ({
    seconds,
    speed: fraction_per_second,
  }));
  const [first, last] = [points[0], points.at(-1)];
  const fastest = Math.max(0, ...points.map((point) => point.speed));
  reveal("throughput-section", fastest > 0 || progress.workers > 0);
  chart.replaceChildren();
  chart.toggleAttribute("hidden", fastest === 0);
  if (!first || !last || fastest === 0) {
    setText("throughput-caption", "The chart begins with the first results.");
    return;
  }
  const speedUnit = unitOfSpeed(fastest);
  const timeUnit = UNITS.findLast((unit) => last.seconds >= 3 * unit.seconds) ?? SECOND;
  const levels = ticks(100 * fastest * speedUnit.seconds, 5);
  const highest = Math.max(...levels);
  const { width, height } = chart.getBoundingClientRect();
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  /** @param {number} seconds */
  const x = (seconds) => MARGIN.left + ((right - MARGIN.left) * seconds) / last.seconds;
  /** @param {number} level */
  const y = (level) => bottom - ((bottom - MARGIN.top) * level) / highest;

  for (const level of levels) {
    draw("line", { x1: MARGIN.left, x2: right, y1: y(level), y2: y(level) });
    draw("text", { x: MARGIN.left - 6, y: y(level) + 4, "text-anchor": "end" }, rounded(level));
  }
  for (const time of ticks(last.seconds / timeUnit.seconds, 7).slice(0, -1)) {
    const place = { x: x(time * timeUnit.seconds), y: height - 4, "text-anchor": "middle" };
    draw("text", place, `${rounded(time)} ${timeUnit.name}`);
  }
  const line = points.map((p) => `${x(p.seconds)},${y(100 * p.speed * speedUnit.seconds)}`);
  draw("polygon", { points: `${x(first.seconds)},${bottom} ${line.join(" ")} ${right},${bottom}` });
  draw("polyline", { points: line.join(" ") });
  setText(
    "throughput-caption",
    `In %/${speedUnit.name} of the job, since this coordinator took it up.`,
  );
}

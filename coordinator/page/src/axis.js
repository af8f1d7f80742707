// The axes of a chart of cells.

import { short, ticks } from "./format.js";
import { compareFractions, parseFraction } from "./fraction.js";

/** Integers that are spread wider than this get a place each, with no gaps between them. */
const MOST_PLACES = 1000;
const MOST_STEPS = 8;

/**
 * @typedef {object} Axis
 * @property {string} name
 * @property {number} size How many cells fit along it.
 * @property {{ at: number, label: string }[]} marks From 0 at its start to 1 at its end.
 */

/**
 * An axis with a place for each of some integers or fractions.
 * @param {string} name
 * @param {string[]} values
 * @returns {Axis & { placeOf: (value: string) => number }}
 */
export function axisOfValues(name, values) {
  const distinct = [...new Set(values)].sort((a, b) =>
    compareFractions(parseFraction(a), parseFraction(b)),
  );
  const [least, most] = [Number(distinct[0]), Number(distinct.at(-1))];
  const isDense =
    most - least < MOST_PLACES && distinct.every((text) => Number.isSafeInteger(Number(text)));
  const labels = isDense
    ? Array.from({ length: most - least + 1 }, (_, place) => `${least + place}`)
    : distinct;
  const step = Math.max(1, ticks(labels.length, MOST_STEPS)[1] ?? 1);
  const marks = labels.flatMap((label, place) =>
    ((isDense ? least : 0) + place) % step === 0
      ? [{ at: (place + 0.5) / labels.length, label }]
      : [],
  );
  const places = new Map(labels.map((label, place) => [label, place]));
  return { name, size: labels.length, marks, placeOf: (value) => places.get(value) ?? 0 };
}

/**
 * An axis for the heights of bars.
 * @param {string} name
 * @param {number} largest At least 1.
 * @param {boolean} isLogarithmic
 * @returns {Axis & { heightOf: (count: number) => number }}
 */
export function axisOfCounts(name, largest, isLogarithmic) {
  const levels = ticks(Math.max(1, isLogarithmic ? Math.log10(largest) : largest), 5).filter(
    (level, index, all) => Number.isInteger(level) || index === all.length - 1,
  );
  const top = Math.max(...levels);
  // A count of 1 needs some height too.
  const floor = isLogarithmic ? top / 20 : 0;
  /** @param {number} level */
  const at = (level) => (floor + level) / (floor + top);
  return {
    name,
    size: 1,
    marks: levels.map((level) => ({
      at: at(level),
      label: short(isLogarithmic ? 10 ** level : level),
    })),
    heightOf: (count) => (count === 0 ? 0 : at(isLogarithmic ? Math.log10(count) : count)),
  };
}

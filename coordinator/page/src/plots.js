// A table of counts as a picture: a histogram for one field, and a heat map for two. Floats place
// and shade the cells, and what is read from them is the exact text.

/** @import { Picture } from "./chart.js" */
/** @import { Sheet } from "./snapshot.js" */
import { axisOfCounts, axisOfValues } from "./axis.js";
import { grouped, heading } from "./format.js";

/** Most logarithms lie near the largest, so their shades are spread by this power. */
const CONTRAST = 3;

/**
 * @param {Sheet} sheet
 * @param {string[]} row
 */
function describe({ columns, key_count }, row) {
  const keys = columns.slice(0, key_count).map((name, place) => `${heading(name)} = ${row[place]}`);
  const [count = "0", mean] = row.slice(key_count);
  return `${keys.join(", ")}: count ${grouped(count)}${mean ? `, mean ${mean}` : ""}`;
}

/** @param {Sheet} sheet */
const countsOf = ({ rows, key_count }) => rows.map((row) => Number(row[key_count]));

/**
 * @param {Sheet} sheet
 * @param {number} place
 */
const axisOfColumn = ({ columns, rows }, place) =>
  axisOfValues(
    heading(columns[place] ?? ""),
    rows.map((row) => row[place] ?? ""),
  );

/**
 * Whether a linear scale would hide most of it: so it does for growth, and in a heat map.
 * @param {Sheet} sheet
 */
export function suitsLogarithms(sheet) {
  const counts = countsOf(sheet);
  const isGrowth = counts.every((count) => count <= (counts.at(-1) ?? 0));
  return (sheet.key_count === 2 || isGrowth) && counts.some((count) => count > 1000);
}

/**
 * A picture of only the first rows would mislead, so a table that is cut short has none.
 * @param {Sheet} sheet
 */
export const hasPicture = ({ key_count, rows, row_count }) =>
  (key_count === 1 || key_count === 2) && rows.length > 1 && rows.length === row_count;

/**
 * @param {Sheet} sheet
 * @param {boolean} isLogarithmic
 * @returns {Picture}
 */
export function pictureOf(sheet, isLogarithmic) {
  const largest = countsOf(sheet).reduce((most, count) => Math.max(most, count), 1);
  const scale = axisOfCounts("count", largest, isLogarithmic);
  const across = axisOfColumn(sheet, sheet.key_count - 1);
  const up = sheet.key_count === 2 ? axisOfColumn(sheet, 0) : null;
  const rows = up ? sheet.rows.filter((row) => row[2] !== "0") : sheet.rows;
  const cells = rows.map((row) => {
    const size = scale.heightOf(Number(row[sheet.key_count]));
    return {
      x: across.placeOf(row[sheet.key_count - 1] ?? ""),
      y: up?.placeOf(row[0] ?? "") ?? 0,
      strength: up ? (size / scale.heightOf(largest)) ** (isLogarithmic ? CONTRAST : 1) : 1,
      height: up ? 1 : size,
      done: 1,
      describe: () => describe(sheet, row),
    };
  });
  const exactCounts = rows.map((row) => BigInt(row[sheet.key_count] ?? 0));
  const most = exactCounts.reduce((one, other) => (one > other ? one : other), 0n);
  const legend = up
    ? `The count by ${up.name} and ${across.name}. The stronger the colour, the larger it is, up to ${grouped(`${most}`)}. A blank is 0.`
    : `The count by ${across.name}.`;
  return { across, up: up ?? scale, cells, legend };
}

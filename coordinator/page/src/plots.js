// A table of counts as a picture: a histogram for one field, and a heat map for two. Floats place
// and shade the cells, and what is read from them is the exact text.

/** @import { Picture } from "./chart.js" */
/** @import { Sheet } from "./snapshot.js" */
import { axisOfCounts, axisOfValues } from "./axis.js";
import { isSampled } from "./columns.js";
import { grouped, heading } from "./format.js";
import { parseFraction } from "./fraction.js";

/** Most logarithms lie near the largest, so their shades are spread by this power. */
const CONTRAST = 3;

/**
 * @param {Sheet} sheet
 * @param {string[]} row
 */
function describe({ columns, key_count }, row) {
  const keys = columns.slice(0, key_count).map((name, place) => `${heading(name)} = ${row[place]}`);
  const [count = "0", ...figures] = row.slice(key_count);
  const names = columns.slice(key_count + 1).map(heading);
  const more = figures.map((cell, place) => `, ${names[place]} ${cell.split(" ")[0]}`);
  return `${keys.join(", ")}: count ${grouped(count)}${more.join("")}`;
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
 * A picture of only the first rows would mislead, so a table that is cut short has none. Nor has
 * one of estimates, which would look exact, or one by lists, which no axis holds.
 * @param {Sheet} sheet
 */
export function hasPicture(sheet) {
  const { key_count, rows, row_count } = sheet;
  const isWhole = rows.length > 1 && rows.length === row_count && !isSampled(sheet);
  const isByNumbers = () => rows.every((row) => row.slice(0, key_count).every(parseFraction));
  return (key_count === 1 || key_count === 2) && isWhole && isByNumbers();
}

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

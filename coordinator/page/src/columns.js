// How each column of an answer is shown and sorted. Its cells say what kind it is.

/** @import { Sheet } from "./snapshot.js" */
/** @import { Column } from "./table.js" */
import { heading } from "./format.js";
import { parseFraction } from "./fraction.js";

/** An exact mean or variance, and then its decimal. */
const MEAN = /^(-?\d+(?:\/\d+)?) (-?\d+\.\d+)$/;

/** @param {Sheet} sheet */
export const isSampled = ({ columns, key_count }) => columns[key_count] === "estimate";

/** @param {string} cell */
function spellFigure(cell) {
  const [, exact = cell, decimal] = MEAN.exec(cell) ?? [];
  return decimal && exact.includes("/") ? `${exact} ≈\u00a0${decimal}` : exact;
}

/**
 * @param {Sheet} sheet
 * @returns {Column<string[]>[]}
 */
export function columnsOf(sheet) {
  const { columns, key_count, rows } = sheet;
  return columns.map((name, place) => {
    const title = heading(name);
    const isFigure = key_count > 0 && place > key_count;
    /** @param {string[]} row A row with the count 0 lacks its statistics. */
    const text = (row) => (isFigure ? spellFigure(row[place] ?? "none") : (row[place] ?? ""));
    /** @param {string[]} row */
    const order = (row) => parseFraction(MEAN.exec(row[place] ?? "")?.[1] ?? text(row));
    const known = rows.filter((row) => text(row) !== "none");
    if (known.every((row) => order(row) !== null)) {
      const isCount = key_count > 0 && place === key_count;
      return { title, kind: isFigure ? "mean" : isCount ? "count" : "number", text, order };
    }
    if (isSampled(sheet) && known.every((row) => !Number.isNaN(Number(text(row))))) {
      return { title, kind: "number", text, order: (row) => Number(text(row)) || 0 };
    }
    return { title, kind: "words", text, order: text };
  });
}

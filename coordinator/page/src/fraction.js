// Exact values. A float would merge 2^60 with 2^60 + 1, so none is used to sort or to print them.

/** @typedef {{ above: bigint, below: bigint }} Fraction */

const PLACES = 6;

/**
 * Reads an integer, or a fraction such as `-7/3`.
 * @param {string} text
 * @returns {Fraction | null}
 */
export function parseFraction(text) {
  const [, above, below = "1"] = /^(-?\d+)(?:\/(\d+))?$/.exec(text) ?? [];
  return above === undefined ? null : { above: BigInt(above), below: BigInt(below) };
}

/**
 * What is no number comes first.
 * @param {Fraction | null} a
 * @param {Fraction | null} b
 */
export function compareFractions(a, b) {
  if (!a || !b) return Number(a !== null) - Number(b !== null);
  return Math.sign(Number(a.above * b.below - b.above * a.below));
}

/**
 * Rounded to six decimal places, or to six digits if that is more.
 * @param {Fraction} fraction
 */
export function decimal({ above, below }) {
  const size = above < 0n ? -above : above;
  let places = PLACES;
  for (let scaled = 10n * size; scaled > 0n && scaled < below; scaled *= 10n) places++;
  const nearest = (2n * size * 10n ** BigInt(places) + below) / (2n * below);
  const digits = `${nearest}`.padStart(places + 1, "0");
  return `${above < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

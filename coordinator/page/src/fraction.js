// Exact values. A float would merge 2^60 with 2^60 + 1, so none is used to sort them.

/** @typedef {{ above: bigint, below: bigint }} Fraction */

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

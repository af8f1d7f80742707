// Figures for people.

const GROUPED = new Intl.NumberFormat("en");
const THREE_DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** @typedef {{ name: string, seconds: number }} Unit */

/** @type {Unit} */
export const SECOND = { name: "s", seconds: 1 };
/** @type {Unit[]} */
export const UNITS = [
  SECOND,
  { name: "min", seconds: 60 },
  { name: "h", seconds: 3600 },
  { name: "day", seconds: 86400 },
];

/** @param {number} value */
export const whole = (value) => GROUPED.format(value);

/** @param {number} value */
export const rounded = (value) => THREE_DIGITS.format(value);

/**
 * @param {number} count
 * @param {string} noun
 */
export const plural = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

/**
 * Rounded down, so that only finished work shows 100%.
 * @param {number} fraction
 */
export const percent = (fraction) => `${(Math.floor(fraction * 1e4) / 100).toFixed(2)}%`;

/**
 * The digits of a count in threes, from the right.
 * @param {string} digits
 */
export const digitGroups = (digits) => digits.split(/(?=(?:\d{3})+$)/);

/**
 * A count for a sentence.
 * @param {string} digits
 */
export const grouped = (digits) => GROUPED.format(BigInt(digits));

/**
 * A size for an axis.
 * @param {number} value
 */
export const short = (value) =>
  value < 1e5 ? rounded(value) : value.toExponential(1).replace(".0", "").replace("+", "");

/**
 * The heading of a column: a plain name as words, and an expression as it was typed.
 * @param {string} name
 */
export function heading(name) {
  if (!/^[a-z_]+$/.test(name)) return name;
  const words = name.replace(/^frobenius$/, "frobenius_number").replaceAll("_", " ");
  return words.replace(
    /\b(frobenius|eliahou|wilf)/,
    (word) => word.charAt(0).toUpperCase() + word.slice(1),
  );
}

/**
 * A time in its two largest units.
 * @param {number} time In seconds.
 */
export function duration(time) {
  const seconds = Math.round(time);
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  const days = Math.floor(hours / 24);
  if (minutes === 0) return `${seconds}s`;
  if (hours === 0) return `${minutes}m ${seconds % 60}s`;
  if (days === 0) return `${hours}h ${minutes % 60}m`;
  return days < 1000 ? `${days}d ${hours % 24}h` : `${rounded(days / 365.25)} years`;
}

/**
 * The shortest unit of time in which this speed covers half a percent of the job.
 * @param {number} fractionPerSecond
 */
export function unitOfSpeed(fractionPerSecond) {
  if (fractionPerSecond === 0) return SECOND;
  return UNITS.reduce((best, unit) => (fractionPerSecond * best.seconds >= 0.005 ? best : unit));
}

/**
 * @param {number} fractionPerSecond
 * @param {Unit} unit
 */
export function speed(fractionPerSecond, unit = unitOfSpeed(fractionPerSecond)) {
  return `${rounded(100 * fractionPerSecond * unit.seconds)}%/${unit.name}`;
}

/**
 * The multiples of a round step, from 0 to the first that reaches `top`: at most `most` steps.
 * @param {number} top Above 0.
 * @param {number} most
 */
export function ticks(top, most) {
  const power = 10 ** Math.floor(Math.log10(top / most));
  const step = power * ([1, 2, 5].find((factor) => factor * power * most >= top) ?? 10);
  return Array.from({ length: Math.ceil(top / step) + 1 }, (_, index) => index * step);
}

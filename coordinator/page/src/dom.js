// Text reaches the page only through these functions and `textContent`, so it is never markup.

import { digitGroups } from "./format.js";

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

/** @param {string | Element} target An element or its id. */
const elementOf = (target) => (typeof target === "string" ? find(target, Element) : target);

/**
 * Leaves unchanged text alone, so that a selection in it survives.
 * @param {string | Element} target
 * @param {string} text
 */
export function setText(target, text) {
  const element = elementOf(target);
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} text
 */
export function create(tag, text = "", className = "") {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.textContent = text;
  return element;
}

/**
 * Gives an element one child for each text.
 * @param {string | Element} target
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {string[]} texts
 */
export function setChildren(target, tag, texts) {
  const parent = elementOf(target);
  if (parent.textContent !== texts.join("") || parent.childElementCount !== texts.length) {
    parent.replaceChildren(...texts.map((text) => create(tag, text)));
  }
}

/**
 * A job's options. A line would otherwise break between an option's dashes and its name.
 * @param {string | Element} target
 * @param {string} options
 */
export function setOptions(target, options) {
  elementOf(target).classList.add("options");
  setChildren(target, "span", options.split(/(?<= )/));
}

/**
 * The groups of digits are set apart by margins, so that a copied count is digits alone.
 * @param {Element} element
 * @param {string} digits
 */
export function setCount(element, digits) {
  element.classList.add("count");
  setChildren(element, "span", digitGroups(digits));
}

/**
 * @param {string} id
 * @param {boolean} isShown
 */
export function reveal(id, isShown) {
  find(id, HTMLElement).hidden = !isShown;
}

/**
 * An element that is on show only while it has something to say.
 * @param {string} id
 * @param {string | null} text
 */
export function say(id, text) {
  reveal(id, Boolean(text));
  setText(id, text ?? "");
}

// Text reaches the page only through these functions and `textContent`, so it is never markup.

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

/**
 * Leaves unchanged text alone, so that a selection in it survives.
 * @param {string | Element} target An element or its id.
 * @param {string} text
 */
export function setText(target, text) {
  const element = typeof target === "string" ? find(target, Element) : target;
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} text
 */
export function create(tag, text = "") {
  const element = document.createElement(tag);
  element.textContent = text;
  return element;
}

/**
 * Gives an element one child for each text.
 * @param {string} id
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {string[]} texts
 */
export function setChildren(id, tag, texts) {
  const parent = find(id, HTMLElement);
  if (parent.textContent !== texts.join("")) {
    parent.replaceChildren(...texts.map((text) => create(tag, text)));
  }
}

// Helpers for building a page. Strings only ever become text nodes.

/** @typedef {Record<string, string | number>} Attributes */
/** @typedef {Node | string | null} Child */

/**
 * Returns the element with the given id, which must be of the given type.
 * @template {Element} T @param {string} id @param {new () => T} type
 */
export function byID(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${id}`);
  return element;
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children.flat().filter((child) => child !== null));
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {(Child | Child[])[]} children */
export const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {(Child | Child[])[]} children */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {number} n */
export const number = (n) => n.toLocaleString("en-US");

/** @param {number} n @param {string} noun */
export const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;

/** @param {string} text @param {number} most */
export const shorten = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/**
 * Calls the action that a key names, unless the reader is typing or in a dialog. A menu or a
 * slider keeps the focus after it is used, so there too the keys are the page's.
 * @param {Record<string, () => void>} actions
 */
export function onKeys(actions) {
  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(actions, key)) return;
    const typing = "input:not([type=range]), textarea, dialog";
    if (event.target instanceof Element && event.target.closest(typing)) return;
    event.preventDefault();
    if (event.type === "keydown") actions[key]();
  };
  addEventListener("keydown", onKey);
  addEventListener("keypress", onKey); // at which a menu would pick by the letter
}

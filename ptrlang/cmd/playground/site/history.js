// Keeps the page in the browser's history, so that Back and Reload lose nothing. Each entry
// has a link for its address. It also has the fields as they were typed, which may be too
// long or too wrong for a link.

import { readForm } from "./form.js";
import { fromLink, toLink } from "./link.js";

/** @import { Form, Position } from "./session.d.ts" */

/**
 * @typedef {object} Page
 * @property {Form} form
 * @property {Position} position
 * @property {Page | null} [replaced]  what Undo brings back from there
 */

/**
 * The reader's own program, if an example has replaced it. Each entry has a copy, since a browser
 * may drop the entry that the program was typed in.
 * @type {Page | null}
 */
let replaced = null;

/** Browsers limit how often the address may change. This is in milliseconds. */
const leastInterval = 350;
let savedAt = -Infinity;
let timer = 0;

/** @param {Position} position @returns {[Page, string, string]} */
function entryAt(position) {
  const form = readForm();
  return [{ form, position, replaced }, "", toLink(form, position)];
}

/** @param {Position} position */
export function save(position) {
  clearTimeout(timer);
  savedAt = performance.now();
  history.replaceState(...entryAt(position));
}

/** Saves as soon as that is allowed, however often it is called. @param {Position} position */
export function saveSoon(position) {
  clearTimeout(timer);
  const wait = savedAt + leastInterval - performance.now();
  if (wait <= 0) save(position);
  else timer = setTimeout(() => save(position), wait);
}

/**
 * Starts a new entry, for what is now in the fields.
 * @param {Position} position
 * @param {Page | null} own  the reader's own program, for Undo to bring back
 */
export function push(position, own) {
  replaced = own;
  history.pushState(...entryAt(position));
}

/**
 * Returns the present entry, or null for a plain address. It throws for a bad link.
 * @returns {Page | null}
 */
export function load() {
  clearTimeout(timer);
  replaced = history.state?.replaced ?? null;
  return history.state ?? (location.hash ? fromLink(location.hash) : null);
}

/** Returns what Undo would bring back, if anything. */
export const replacedProgram = () => replaced;

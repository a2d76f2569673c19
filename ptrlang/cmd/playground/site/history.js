// Keeps the page in the browser's history, so that Back and Reload lose nothing. Each entry
// has a link for its address. It also has the fields as they were typed, which may be too
// long or too wrong for a link.

import { readForm } from "./form.js";
import { fromLink, toLink } from "./link.js";

/** @import { Form, Position } from "./session.d.ts" */

/**
 * @typedef {object} Entry
 * @property {Form} form
 * @property {Position} position
 * @property {number} sinceTyped  how far back the reader's own program is, if an example has
 *   replaced it and nothing has been typed since; otherwise 0
 */

let sinceTyped = 0;
let timer = 0;

/** @param {Position} position @returns {[Entry, string, string]} */
function entryAt(position) {
  const form = readForm();
  return [{ form, position, sinceTyped }, "", toLink(form, position)];
}

/** @param {Position} position */
export function save(position) {
  clearTimeout(timer);
  history.replaceState(...entryAt(position));
}

/** Browsers limit how often the address may change. @param {Position} position */
export function saveSoon(position) {
  clearTimeout(timer);
  timer = setTimeout(() => save(position), 400);
}

/**
 * Starts a new entry, for an example that is now in the fields.
 * @param {Position} position @param {boolean} wasTyped  the program that it has replaced
 */
export function push(position, wasTyped) {
  if (wasTyped) sinceTyped = 1;
  else if (sinceTyped > 0) sinceTyped++;
  history.pushState(...entryAt(position));
}

/**
 * Returns the present entry, or null for a plain address. It throws for a bad link.
 * @returns {Entry | null}
 */
export function load() {
  clearTimeout(timer);
  sinceTyped = history.state?.sinceTyped ?? 0;
  return history.state ?? (location.hash ? { ...fromLink(location.hash), sinceTyped } : null);
}

export const canUndo = () => sinceTyped > 0;

/** Goes back to the reader's own program. */
export const undo = () => history.go(-sinceTyped);

/** From now on, Undo belongs to the editor. */
export function noteTyping() {
  sinceTyped = 0;
}

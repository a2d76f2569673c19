// Shortens a long list. A button stands for what is left out, says how much that is, and
// brings it back.

import { html } from "./dom.js";

/** The keys of the lists that the reader has unfolded. They stay so from step to step. */
const unfolded = new Set();

/**
 * @template T
 * @typedef {object} Fold
 * @property {string} key  names the list
 * @property {[first: number, last: number]} keep  how many items always show, at each end
 * @property {(item: T, index: number) => Node | string} draw
 * @property {(hidden: T[]) => string} describe  such as "12 more frames"
 */

/**
 * Fills a container with a list, and returns the container.
 * @template T @param {HTMLElement} container @param {T[]} items @param {Fold<T>} fold
 */
export function drawFolded(container, items, fold) {
  const { key, keep, draw, describe } = fold;
  const hidden = items.slice(keep[0], Math.max(items.length - keep[1], 0));
  const isLong = hidden.length > 2;
  const isFolded = isLong && !unfolded.has(key);

  const label = isFolded ? `… ${describe(hidden)}` : "Show fewer";
  const button = html("button", { class: "more", "aria-expanded": String(!isFolded) }, label);
  button.addEventListener("click", () => {
    if (!unfolded.delete(key)) unfolded.add(key);
    drawFolded(container, items, fold);
    const again = container.querySelector(":scope > .more");
    if (again instanceof HTMLElement) again.focus();
  });

  container.replaceChildren();
  for (const [i, item] of items.entries()) {
    const isInFold = keep[0] <= i && i < keep[0] + hidden.length;
    if (!isFolded || !isInFold) container.append(draw(item, i));
    if (isLong && i === (isFolded ? keep[0] : items.length - 1)) container.append(button);
  }
  return container;
}

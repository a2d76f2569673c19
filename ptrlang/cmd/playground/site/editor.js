// The editor is a plain text area. A copy of its lines lies behind it, to carry their numbers
// and marks.

import { byID, html } from "./dom.js";

const area = byID("source", HTMLTextAreaElement);
const lines = byID("lines", HTMLElement);
const frame = byID("editor", HTMLElement);

const lineHeight = 1.25; // as in the style sheet
const sizes = [1, 0.94, 0.88, 0.82]; // in rem

/** Copies the text. */
export function refresh() {
  lines.replaceChildren(...area.value.split("\n").map((line) => html("div", {}, line || " ")));
  fit();
}

/** Picks the largest type in which the text needs no wrapping or scrolling, or else the least. */
export function fit() {
  const count = lines.children.length;
  for (const size of count > 100 ? sizes.slice(-1) : sizes) {
    frame.style.fontSize = `${size}rem`;
    const pixels = parseFloat(getComputedStyle(frame).fontSize);
    const wraps = lines.clientHeight > (count + 0.5) * pixels * lineHeight;
    if (!wraps && frame.scrollHeight <= frame.clientHeight) break;
  }
}

/** @param {{line: number, look: string}[]} marks  the last is scrolled to */
export function mark(marks) {
  for (const element of lines.querySelectorAll("[class]")) element.removeAttribute("class");
  for (const { line, look } of marks) lines.children[line - 1]?.classList.add(look);
  const last = lines.children[(marks.at(-1)?.line ?? 0) - 1];
  if (last instanceof HTMLElement && document.activeElement !== area) reveal(frame, last);
}

/**
 * Scrolls a pane, and not the page, if a row is out of view.
 * @param {HTMLElement} pane
 * @param {HTMLElement} row
 */
export function reveal(pane, row) {
  const top = row.offsetTop - pane.scrollTop;
  const margin = Math.min(2 * row.offsetHeight, pane.clientHeight / 4);
  if (top < margin || top + row.offsetHeight > pane.clientHeight - margin) {
    pane.scrollTop = row.offsetTop - pane.clientHeight / 3;
  }
}

/** @param {number} line */
export function goToLine(line) {
  const earlier = area.value.split("\n").slice(0, Math.max(line - 1, 0));
  const offset = earlier.reduce((sum, text) => sum + text.length + 1, 0);
  area.focus();
  area.setSelectionRange(offset, offset);
}

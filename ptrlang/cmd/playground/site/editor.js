// The editor is a plain text area. A copy of its lines lies behind it, to carry their numbers and marks.

import { byID, html } from "./dom.js";

const [area, lines, frame] = [byID("source", HTMLTextAreaElement), byID("lines", HTMLElement), byID("editor", HTMLElement)];

const lineHeight = 1.25; // as in the style sheet

/** Copies the text, and picks the largest type in which it fits, without wrapping if that stays legible. */
export function refresh() {
  lines.replaceChildren(...area.value.split("\n").map((line) => html("div", {}, line || " ")));
  for (let size = 16; size >= 10; size -= 0.5) {
    frame.style.fontSize = `${size}px`;
    const wraps = lines.clientHeight > (lines.children.length + 0.5) * size * lineHeight;
    if ((frame.scrollHeight <= frame.clientHeight && !(wraps && size > 13)) || lines.children.length > 100) break;
  }
}

/** @param {{line: number, look: string}[]} marks  the last is scrolled to */
export function mark(marks) {
  for (const element of lines.querySelectorAll("[class]")) element.removeAttribute("class");
  for (const { line, look } of marks) lines.children[line - 1]?.classList.add(look);
  const last = lines.children[(marks.at(-1)?.line ?? 0) - 1];
  if (last instanceof HTMLElement && document.activeElement !== area) frame.scrollTop = last.offsetTop - frame.clientHeight / 2;
}

/** @param {number} line */
export function goToLine(line) {
  const offset = area.value.split("\n").slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  area.focus();
  area.setSelectionRange(offset, offset);
}

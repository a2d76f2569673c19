// Draws the list machine's stack as a row of frames, from the bottom to the top.

import { count, html } from "./dom.js";
import { drawFolded } from "./fold.js";

/** @import { Frame, Slot } from "./session.d.ts" */

/** @type {Partial<Record<Slot["use"], string>>} */
const marks = { returnAddress: "return address", savedBP: "saved bp" };

/** @param {HTMLElement} container @param {Frame[]} frames */
export function drawStack(container, frames) {
  drawFolded(container, frames, {
    key: "frames",
    keep: [2, 4],
    draw: drawFrame,
    describe: (hidden) => count(hidden.length, "more frame"),
  });
}

/** @param {Frame} frame */
function drawFrame({ title, first, slots }) {
  // Each array is a run of its own, and is folded alone, so that no variable is hidden.
  /** @type {{start: number, run: Slot[]}[]} */
  const runs = [];
  for (const [i, slot] of slots.entries()) {
    if (slot.use !== slots[i - 1]?.use) runs.push({ start: first + i, run: [] });
    runs[runs.length - 1].run.push(slot);
  }
  const drawn = runs.map(({ start, run }) =>
    drawFolded(html("div", { class: "run" }), run, {
      key: `slots from ${start}`,
      keep: run[0].use === "variable" ? [run.length, 0] : [10, 4],
      draw: (slot, i) => drawSlot(slot, start + i),
      describe: (hidden) => count(hidden.length, "more slot"),
    }),
  );
  return html("div", { class: "frame" }, html("b", {}, title), html("div", {}, drawn));
}

/** @param {Slot} slot @param {number} index */
const drawSlot = ({ name, text, target, use }, index) =>
  html(
    "div",
    { class: `word ${use}${target ? " root" : ""}` },
    html("span", { class: "name" }, marks[use] ?? name ?? ""),
    html("span", { class: "content" }, text),
    html("span", { class: "index" }, `s[${index}]`),
  );

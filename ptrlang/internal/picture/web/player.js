// Shows one step of a collection. The page that uses it has the controls.

import { cheneyScene } from "./cheney.js";
import { html } from "./dom.js";
import { markSweepScene } from "./marksweep.js";
import { drawMemory } from "./memory.js";

/** @import { Replay } from "./types.d.ts" */

/** Frames count from 0, before anything has happened, to this. @param {Replay} replay */
export const lastFrame = (replay) => (replay.kind === "cheney" ? replay.visits : replay.events).length + 1;

/** @param {HTMLElement} container @param {Replay} replay @param {number} frame */
export function drawFrame(container, replay, frame) {
  const scene = replay.kind === "cheney" ? cheneyScene(replay, frame) : markSweepScene(replay, frame);
  const side = html("div", { class: "side" },
    html("ol", { class: "pseudocode" }, scene.code.map((line, i) => html("li", { class: scene.currentLines.includes(i) ? "current" : "" }, line || " "))),
    scene.lists.flatMap(({ title, items }) => [
      html("h3", {}, title),
      html("div", { class: "chips", "aria-label": title }, items.length ? items.map(({ text, current }) => html("span", { class: current ? "current" : "" }, text)) : "none"),
    ]));
  const main = html("div");
  // A screen reader announces a change only in an element that was there before.
  if (!container.querySelector(".sentence")) container.replaceChildren(html("div", { class: "player" }, html("p", { class: "sentence", "aria-live": "polite" })));
  const [sentence, ...rest] = container.children[0].children;
  sentence.textContent = scene.sentence;
  for (const element of rest) element.remove();
  sentence.after(side, main);
  main.append(drawMemory(scene.strips, scene.arrows, main.clientWidth), html("p", { class: "note" }, scene.note));
}

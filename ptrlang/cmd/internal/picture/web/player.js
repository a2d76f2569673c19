// Shows one step of a collection or a settling. The page that uses it has the controls.

import { html } from "./dom.js";
import { drawFigures, drawLegend, graphHeading } from "./figure.js";
import { planGraph } from "./graph.js";
import { planMemory } from "./memory.js";

/** @import { Cause, Chip, Scene } from "./types.d.ts" */

/**
 * @param {HTMLElement} container @param {Scene} scene
 * @param {number} height  the pixels that it should keep to, if it can
 */
export function drawScene(container, scene, height) {
  // A screen reader announces a change only in an element that was there before.
  const sentence =
    container.querySelector(".sentence") ??
    container.appendChild(html("p", { class: "sentence", "aria-live": "polite" }));
  const isNew = sentence.textContent !== scene.sentence; // and not just drawn again
  sentence.textContent = scene.sentence;

  const space = html("div", { class: "space" });
  const objects = html("div", { class: "objects" });
  const note = html("p", { class: "note" }, scene.note);
  const figures = html("div", {}, space, drawLegend(scene.legend), graphHeading(), objects, note);
  const player = html("div", { class: "player" }, drawSide(scene), figures);
  const previous = sentence.nextElementSibling;
  if (previous) previous.replaceWith(player);
  else sentence.after(player);

  drawFigures(
    [
      [space, (width) => planMemory(scene.memory, width, isNew)],
      [objects, (width) => planGraph(scene.graph, width)],
    ],
    height - sentence.clientHeight - figures.offsetHeight - 16,
  );
}

/** @param {Scene} scene */
function drawSide({ code, currentLines, lists }) {
  /** @param {Chip} chip */
  const drawChip = ({ text, current }) => html("span", { class: current ? "current" : "" }, text);
  return html(
    "div",
    { class: "side" },
    html(
      "ol",
      { class: "pseudocode" },
      code.map((line, i) =>
        html("li", { class: currentLines.includes(i) ? "current" : "" }, line || " "),
      ),
    ),
    lists.flatMap(({ title, items }) => [
      html("h3", {}, title),
      html(
        "div",
        { class: "chips", "aria-label": title },
        items.length ? items.map(drawChip) : "none",
      ),
    ]),
  );
}

/**
 * Returns at most n of some chips: those around the current one.
 * @param {Chip[]} chips
 * @param {number} n
 */
export function around(chips, n) {
  if (chips.length <= n) return chips;
  const middle = chips.findIndex((chip) => chip.current);
  const start = Math.min(Math.max(middle - (n >> 1), 0), chips.length - n);
  const more = [{ text: "…" }];
  return [
    ...(start ? more : []),
    ...chips.slice(start, start + n),
    ...(start + n < chips.length ? more : []),
  ];
}

/** @param {Cause} cause */
export function narrateCause({ line, statement, needsRoom }) {
  if (!line) return "No collection from the run is on record, so this one was run at its end.";
  const why = needsRoom
    ? "needs room"
    : "would fit, but so much has been allocated that a collection is due";
  return `Line ${line}, “${statement}”, ${why}.`;
}

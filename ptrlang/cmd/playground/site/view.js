// Shows the engine's answer.

import { byID, count, html, number } from "./dom.js";
import { goToLine, mark } from "./editor.js";
import { drawGraph } from "./graph.js";
import { drawFrame, lastFrame } from "./player.js";

/** @import { Place } from "./link.js" */
/** @import { Message, View } from "./session.d.ts" */

/** @param {string} id */
const element = (id) => byID(id, HTMLElement);

/** @type {Set<number>} */
const expanded = new Set();

/** @param {View} view */
export const replayOf = (view) => view.cheney ?? view.markSweep;

/** @param {View} view @param {Place} place */
export function show(view, place) {
  const replay = replayOf(view);
  const frame = replay && place.frame;
  const atEnd = view.step === view.steps;
  const { outcome } = view;
  mark([
    ...view.warnings.map(({ line }) => ({ line, look: "warning" })),
    { line: outcome.line, look: outcome.kind === "stopped" ? "warning" : "error" },
    ...(view.line && !(atEnd && outcome.kind === "finished") ? [{ line: view.line, look: "current" }] : []),
  ]);
  element("messages").replaceChildren(
    ...(outcome.kind === "finished" ? [] : [message(outcome, outcome.kind === "stopped" ? "warning" : "error")]),
    ...view.warnings.map((warning) => message(warning, "warning")));

  const slider = byID("slider", HTMLInputElement);
  [slider.max, slider.value] = (replay && frame !== null ? [lastFrame(replay), frame] : [view.steps, view.step]).map(String);
  element("progress").textContent = `${frame === null ? "Step" : "Collection: step"} ${number(Number(slider.value))} of ${number(Number(slider.max))}`;
  for (const id of ["first", "back"]) element(id).ariaDisabled = String(view.step === 0 && frame === null);
  for (const id of ["next", "last"]) element(id).ariaDisabled = String(atEnd && frame === null);
  element("collection").ariaDisabled = String(view.nextCollection < 0 && (!replay || frame !== null));

  [element("state").hidden, element("stage").hidden] = [frame !== null, frame === null];
  if (replay && frame !== null) drawFrame(element("stage"), replay, frame);
  else showState(view, place);
}

/** @param {Message} message @param {"error" | "warning"} look */
function message({ line, text }, look) {
  const item = html("li", { class: look }, html("button", {}, `${look === "error" ? "✗" : "⚠"} ${line ? `Line ${line}: ` : ""}${text}`));
  item.addEventListener("click", () => goToLine(line));
  return item;
}

/** @param {View} view @param {Place} place */
function showState(view, place) {
  const { outcome, step, steps } = view;
  const isList = place.machine === "list";
  const status = element("status");
  status.className = step < steps ? "" : outcome.kind;
  status.textContent = step < steps ? `Line ${view.line} is next${replayOf(view) ? ", and it will collect. Press C to look inside" : ""}.`
    : { finished: "✓ Finished.", refused: "✗ The program cannot run.", failed: `✗ Failed on line ${outcome.line}: ${outcome.text}`, stopped: "■ Stopped by the budget." }[outcome.kind];
  element("holders").replaceChildren(...(step < steps ? [] : outcome.holders ?? []).slice(0, 4).map(({ Name, Cells }) =>
    html("label", {}, html("progress", { max: place.memory, value: Cells }), ` ${Name} holds ${count(Cells, "cell")}`)));

  element("values-title").textContent = isList ? "Stack" : "Variables";
  element("values").replaceChildren(...view.values.map(({ name, text, target }) => html("span", { class: target ? "current" : "" }, `${name} = ${text}`)));
  element("output").textContent = view.output && `Output: ${view.output}`;
  element("heap-title").textContent = `Heap: ${number(view.used)} of ${count(place.memory, isList ? "word" : "cell")} in use`;
  const objects = element("objects");
  objects.replaceChildren();
  if (view.graph) drawGraph(objects, view.graph, expanded, objects.clientHeight > 100 ? objects.clientHeight - 48 : Infinity);
}

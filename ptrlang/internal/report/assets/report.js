// Starts the report's chart, player and graph.

import { drawChart } from "./chart.js";
import { byID, count, html, onKeys } from "./dom.js";
import { cheneyScene, lastCheneyFrame as lastFrame } from "./cheney.js";
import { drawScene } from "./player.js";
import { drawHeap } from "./space.js";

/** @import { Cheney, Heap } from "./types.d.ts" */
/** @import { Run } from "./chart.js" */

/** @type {Run & {replays: Cheney[] | null, heap: Heap}} */
const data = JSON.parse(byID("data", HTMLScriptElement).text);
const replays = data.replays ?? [];
const [menu, stage] = [byID("which", HTMLSelectElement), byID("stage", HTMLElement)];
let frame = 0;

/** @param {number} wanted */
function show(wanted) {
  const replay = replays[menu.selectedIndex];
  if (!replay) return;
  frame = Math.min(Math.max(wanted, 0), lastFrame(replay));
  drawScene(stage, cheneyScene(replay, frame), innerHeight);
  byID("progress", HTMLElement).textContent = `Step ${frame} of ${lastFrame(replay)}`;
  for (const id of ["first", "back"]) byID(id, HTMLElement).ariaDisabled = String(frame === 0);
  for (const id of ["next", "last"]) byID(id, HTMLElement).ariaDisabled = String(frame === lastFrame(replay));
}

function draw() {
  drawChart(byID("chart", HTMLElement), data);
  drawHeap(byID("objects", HTMLElement), data.heap, innerHeight);
  show(frame);
}

menu.append(...replays.map(({ seq, full, before, after }) =>
  html("option", {}, `${full ? "Collection" : "Minor collection"} ${seq}: ${count(before, "cell")} to ${after}`)));
menu.addEventListener("change", () => show(0));
const moves = { first: () => show(0), back: () => show(frame - 1), next: () => show(frame + 1), last: () => show(Infinity) };
for (const [id, move] of Object.entries(moves)) byID(id, HTMLElement).addEventListener("click", move);
onKeys({ Home: moves.first, ArrowLeft: moves.back, ArrowRight: moves.next, End: moves.last });
if (replays.length === 0) {
  for (const element of document.querySelectorAll("#player .controls, #which")) element.setAttribute("hidden", "");
  stage.append(html("p", { class: "note" }, "There is none to show: the heap is empty, or too large to record."));
}
addEventListener("resize", draw);
draw();

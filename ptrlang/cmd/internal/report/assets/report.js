// Starts the report's chart, player and graph.

import { drawChart } from "./chart.js";
import { cheneyScene, lastCheneyFrame } from "./cheney.js";
import { byID, count, html, number, onKeys } from "./dom.js";
import { drawScene } from "./player.js";
import { lastSettlingFrame, settlingScene } from "./settling.js";
import { drawHeap } from "./space.js";

/** @import { Run } from "./report.d.ts" */
/** @import { Scene } from "./types.d.ts" */

/** @type {Run} */
const data = JSON.parse(byID("data", HTMLScriptElement).text);

/** @type {{title: string, last: number, scene(frame: number): Scene}[]} */
const replays = [
  ...(data.replays ?? []).map((c) => ({
    title:
      `${c.full ? "Collection" : "Minor collection"} ${c.seq}: ` +
      `${count(c.before, "cell")} to ${number(c.after)}`,
    last: lastCheneyFrame(c),
    scene: cheneyScene.bind(null, c),
  })),
  ...(data.settlings ?? []).map((s, i) => ({
    title: `Settling ${i + 1}, on line ${s.cause.line}`,
    last: lastSettlingFrame(s),
    scene: settlingScene.bind(null, s),
  })),
];
const menu = byID("which", HTMLSelectElement);
const stage = byID("stage", HTMLElement);
let frame = 0;

/** @param {number} wanted */
function show(wanted) {
  const replay = replays[menu.selectedIndex];
  if (!replay) return;
  frame = Math.min(Math.max(wanted, 0), replay.last);
  drawScene(stage, replay.scene(frame), innerHeight);
  byID("progress", HTMLElement).textContent = `Step ${frame} of ${replay.last}`;
  for (const id of ["first", "back"]) byID(id, HTMLElement).ariaDisabled = String(frame === 0);
  for (const id of ["next", "last"])
    byID(id, HTMLElement).ariaDisabled = String(frame === replay.last);
}

/** Says what the menu leaves out, if anything. */
function describeMenu() {
  const fromTheRun = (data.replays ?? []).filter((c) => c.cause.line > 0);
  const parts = [
    { shown: fromTheRun.length, total: data.collections, noun: "collection" },
    { shown: data.settlings?.length ?? 0, total: data.settlingCount, noun: "settling" },
  ]
    .filter(({ shown, total }) => shown < total)
    .map(({ shown, total, noun }) => `${number(shown)} of ${count(total, noun)}`);
  if (parts.length === 0) return "";
  return (
    `The menu has ${parts.join(", and ")}. ` +
    "To keep this page small, later ones and those of a large heap are seldom recorded."
  );
}

function draw() {
  drawChart(byID("chart", HTMLElement), data);
  drawHeap(byID("objects", HTMLElement), data.heap, innerHeight);
  show(frame);
}

menu.append(...replays.map(({ title }) => html("option", {}, title)));
byID("recorded", HTMLElement).textContent = describeMenu();
menu.addEventListener("change", () => show(0));
const moves = {
  first: () => show(0),
  back: () => show(frame - 1),
  next: () => show(frame + 1),
  last: () => show(Infinity),
};
for (const [id, move] of Object.entries(moves))
  byID(id, HTMLElement).addEventListener("click", move);
onKeys({ Home: moves.first, ArrowLeft: moves.back, ArrowRight: moves.next, End: moves.last });
if (replays.length === 0) {
  for (const element of document.querySelectorAll("#player .controls, #which"))
    element.setAttribute("hidden", "");
  stage.append(
    html(
      "p",
      { class: "note" },
      "There is none to show: the heap is empty, or too large to record.",
    ),
  );
}
addEventListener("resize", draw);
draw();

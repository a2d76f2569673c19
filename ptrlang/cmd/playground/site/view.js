// Shows the engine's answer.

import { byID, count, html, number } from "./dom.js";
import { fit, goToLine, mark, reveal } from "./editor.js";
import { drawFolded } from "./fold.js";
import { moves } from "./moves.js";
import { drawScene } from "./player.js";
import { lastFrame, sceneOf, titleOf } from "./replay.js";
import { drawHeap } from "./space.js";
import { showState } from "./state.js";

/** @import { Here } from "./moves.js" */
/** @import { Message, Settings, View } from "./session.d.ts" */

/** @param {string} id */
const element = (id) => byID(id, HTMLElement);

/**
 * Shows one of the three things that the main pane can.
 * @param {"waiting" | "state" | "stage"} id
 */
function showPane(id) {
  for (const pane of ["waiting", "state", "stage"]) element(pane).hidden = pane !== id;
  document.body.dataset.pane = id;
  if (id !== "state") element("heap").replaceChildren();
  if (id !== "stage") element("stage").replaceChildren();
}

/** Says why there is no run to show. @param {string} text */
export function showProblem(text) {
  showPane("waiting");
  element("waiting").replaceChildren(html("p", { class: "problem", role: "alert" }, `✗ ${text}`));
  element("messages").replaceChildren();
  element("progress").textContent = "";
  element("listing").hidden = true;
  for (const id of Object.keys(moves)) element(id).ariaDisabled = "true";
  mark([]);
}

/** @param {Here} here @param {Settings} settings */
export function show(here, settings) {
  const { view, replay, frame } = here;
  showPane(frame === null ? "state" : "stage");
  showCode(here);
  showMessages(view);
  showControls(here, settings);
  if (frame !== null) {
    drawScene(element("stage"), sceneOf(view.replays[replay], frame), roomFor(element("stage")));
    return;
  }
  showState(here, settings);
  if (view.heap) drawHeap(element("heap"), view.heap, roomFor(element("heap")));
  else element("heap").replaceChildren();
}

/**
 * Returns the pixels from the top of an element to the bottom of the first screen.
 * @param {HTMLElement} part
 */
function roomFor(part) {
  const top = part.getBoundingClientRect().top + element("main").scrollTop + scrollY;
  const margins = 1.2 * parseFloat(getComputedStyle(document.body).fontSize);
  return innerHeight - top - margins;
}

/** @param {Here} here @param {Settings} settings */
function showControls(here, { collector }) {
  const { view, replay, frame } = here;
  const slider = byID("slider", HTMLInputElement);
  const last = frame === null ? view.steps : lastFrame(view.replays[replay]);
  slider.max = String(last);
  slider.value = String(frame ?? view.step);
  const title = frame === null ? "Step" : `${titleOf(view.replays[replay])}: step`;
  element("progress").textContent = `${title} ${number(frame ?? view.step)} of ${number(last)}`;

  for (const [id, move] of Object.entries(moves)) element(id).ariaDisabled = String(!move(here));
  element("settling").hidden = collector !== "generations";
}

/** @param {View} view */
function showMessages({ outcome, warnings, line, step, steps }) {
  const isOver = step === steps && outcome.kind === "finished";
  const look = outcome.kind === "stopped" ? "warning" : "error";
  const messages = outcome.kind === "finished" ? warnings : [outcome, ...warnings];
  drawFolded(element("messages"), messages, {
    key: "messages",
    keep: [2, 0],
    draw: (m) => message(m, m === outcome ? look : "warning"),
    describe: (hidden) => count(hidden.length, "more warning"),
  });
  fit();
  mark([
    ...warnings.map((warning) => ({ line: warning.line, look: "warning" })),
    { line: outcome.line, look },
    ...(line && !isOver ? [{ line, look: "current" }] : []),
  ]);
}

/** @param {Message} message @param {"error" | "warning"} look */
function message({ line, text }, look) {
  const button = html(
    "button",
    {},
    `${look === "error" ? "✗" : "⚠"} ${line ? `Line ${line}: ` : ""}${text}`,
  );
  button.addEventListener("click", () => goToLine(line));
  return html("li", { class: look }, button);
}

/** Lists the list machine's code. @param {Here} here */
function showCode({ view, frame, byLine }) {
  element("listing").hidden = view.code.length === 0 || frame !== null;
  element("instruction-buttons").hidden = !byLine;
  element("pc").textContent = `pc = ${view.pc}`;
  element("code").replaceChildren(
    ...view.code.map(({ pc, text, line }) => {
      const looks = [
        pc === view.pc ? "current" : "",
        byLine && line === view.line ? "in-line" : "",
      ];
      return html("li", { class: looks.join(" ") }, html("span", {}, String(pc)), ` ${text}`);
    }),
  );
  if (view.code.length < view.instructions) {
    const note = `Only ${number(view.code.length)} of ${count(view.instructions, "instruction")}`;
    element("pc").append(html("small", {}, `${note} are listed.`));
  }
  const current = element("code").querySelector(".current");
  if (current instanceof HTMLElement) reveal(element("code"), current);
}

// Shows the engine's answer.

import { byID, count, html, number } from "./dom.js";
import { fit, goToLine, mark, reveal } from "./editor.js";
import { moves } from "./moves.js";
import { drawScene } from "./player.js";
import { isCollection, lastFrame, sceneOf, titleOf } from "./replay.js";
import { drawHeap } from "./space.js";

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
  if (frame === null) showState(here, settings);
  else drawScene(element("stage"), sceneOf(view.replays[replay], frame), roomFor(element("stage")));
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
  element("messages").replaceChildren(
    ...(outcome.kind === "finished" ? [] : [message(outcome, look)]),
    ...warnings.map((warning) => message(warning, "warning")),
  );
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
  const current = element("code").querySelector(".current");
  if (current instanceof HTMLElement) reveal(element("code"), current);
}

/** @param {Here} here */
function statusOf({ view, byLine }) {
  const { outcome, replays, step } = view;
  if (step === view.steps) {
    return {
      finished: "✓ Finished.",
      refused:
        "✗ The program cannot run. " +
        `${outcome.line ? `Line ${outcome.line}: ` : ""}${outcome.text}`,
      failed: `✗ Failed on line ${outcome.line}: ${outcome.text}`,
      stopped: "■ Stopped by the budget.",
    }[outcome.kind];
  }
  const instruction = view.code.find(({ pc }) => pc === view.pc);
  const what =
    instruction && !byLine ? `${instruction.text}, at pc ${view.pc},` : `Line ${view.line}`;
  const collectsInLine = byLine && view.nextCollection >= 0 && view.nextCollection < view.nextLine;
  if (replays.length > 1 && !isCollection(replays[0])) {
    return (
      `${what} is next. The ledger will not find it room, so it will collect. ` +
      "“Next settling” looks inside."
    );
  }
  if (replays.length > 1)
    return `${what} is next, and it will collect twice. “Next collection” looks inside each.`;
  if (replays.some(isCollection) || collectsInLine) {
    return `${what} is next, and it will collect. “Next collection” looks inside.`;
  }
  if (replays.length > 0)
    return `${what} is next, and the ledger will find it room. “Next settling” looks inside.`;
  return `${what} is next.`;
}

/** @param {Here} here @param {Settings} settings */
function showState(here, { machine, collector, memory }) {
  const { outcome, step, steps, values, output, heap } = here.view;
  element("status").className = step < steps ? "" : outcome.kind;
  element("status").textContent = statusOf(here);
  const holders = step < steps ? [] : (outcome.holders ?? []);
  element("holders").replaceChildren(
    ...holders
      .slice(0, 4)
      .map(({ Name, Cells }) =>
        html(
          "label",
          {},
          html("progress", { max: memory, value: Cells }),
          ` ${Name} holds ${count(Cells, "cell")}`,
        ),
      ),
  );

  element("variables").hidden = !heap;
  element("values-title").textContent = machine === "ptr" ? "Variables" : "Stack";
  element("values").replaceChildren(
    ...values.map(({ name, text, target }) =>
      html("span", { class: target ? "current" : "" }, `${name} = ${text}`),
    ),
  );
  if (machine !== "ptr") element("values").scrollTop = element("values").scrollHeight;
  element("output").textContent = output && `Output: ${output}`;
  const lacksHeaders = heap && machine !== "ptr" && collector === "cheney";
  element("remark").textContent = lacksHeaders
    ? `${count(memory, "word")} hold ${count(heap.limit / 2, "cons cell")} under mark-sweep. ` +
      `Here they need no headers, so they take ${count(heap.limit, "word")}.`
    : "";

  if (heap) drawHeap(element("heap"), heap, roomFor(element("heap")));
  else element("heap").replaceChildren();
}

// Shows a run between two steps, but for its heap: how it stands, its roots and its output.

import { byID, count, html, number } from "./dom.js";
import { drawFolded } from "./fold.js";
import { isCollection } from "./replay.js";
import { drawStack } from "./stack.js";

/** @import { Here } from "./moves.js" */
/** @import { Holder, Settings, View } from "./session.d.ts" */

/** @param {string} id */
const element = (id) => byID(id, HTMLElement);

/** @param {Here} here @param {Settings} settings */
export function showState(here, { machine, collector, memory }) {
  const { outcome, step, steps, heap } = here.view;
  const isOver = step === steps;
  element("status").className = isOver ? outcome.kind : "";
  element("status").textContent = statusOf(here);
  element("advice").textContent = isOver ? outcome.advice : "";
  showHolders((isOver && outcome.holders) || [], memory);
  showRoots(here.view, machine);
  showOutput(here.view);

  const lacksHeaders = heap && machine !== "ptr" && collector === "cheney";
  element("remark").textContent = lacksHeaders
    ? `Room for ${count(heap.limit / 2, "cons cell")}, as in ${count(memory, "word")} ` +
      `of mark-sweep, is ${count(heap.limit, "word")} without headers.`
    : "";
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
      stopped: `■ Stopped on line ${outcome.line}. ${outcome.text}`,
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

/** @param {Holder[]} holders @param {number} memory */
function showHolders(holders, memory) {
  drawFolded(element("holders"), holders, {
    key: "holders",
    keep: [4, 0],
    draw: ({ name, cells }) =>
      html(
        "label",
        {},
        html("progress", { max: memory, value: cells }),
        ` ${name} holds ${count(cells, "cell")}`,
      ),
    describe(hidden) {
      const cells = hidden.reduce((sum, holder) => sum + holder.cells, 0);
      return `${count(hidden.length, "more variable")} hold ${count(cells, "cell")}`;
    },
  });
  const sharers = holders.filter((holder) => holder.sharing);
  drawFolded(element("sharing"), sharers, {
    key: "sharing",
    keep: [4, 0],
    draw: ({ name, sharing }) => `Of the cells that ${name} holds: ${sharing}. `,
    describe: (hidden) => `${count(hidden.length, "more variable")} share cells`,
  });
  if (sharers.length > 0) {
    element("sharing").append("A shared cell counts once, and stays until all let go of it.");
  }
}

/** @param {View} view @param {string} machine */
function showRoots({ values, frames, heap }, machine) {
  element("variables").hidden = !heap;
  element("values-title").textContent = machine === "ptr" ? "Variables" : "Stack";
  drawFolded(element("values"), values, {
    key: "variables",
    keep: [48, 0],
    draw: ({ name, text, target }) =>
      html("span", { class: target ? "current" : "" }, `${name} = ${text}`),
    describe: (hidden) => count(hidden.length, "more variable"),
  });
  element("stack").hidden = machine === "ptr" || !heap;
  drawStack(element("stack"), frames);
}

/** @param {View} view */
function showOutput({ output, outputSkipped }) {
  drawFolded(element("output"), output.match(/\S{1,80}\s?|\s/gu) ?? [], {
    key: "output",
    keep: [150, 150],
    draw: (word) => word,
    describe: (hidden) => count(hidden.join("").length, "more character"),
  });
  const skipped = outputSkipped ? `, without its first ${number(outputSkipped)} bytes` : "";
  if (output) element("output").prepend(`Output${skipped}: `);
}

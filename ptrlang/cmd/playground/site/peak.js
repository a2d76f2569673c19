// Looks for the peak of a ptr program: the fewest cells in which it ends. That takes many
// runs, so it has an engine of its own, and the page can be stepped meanwhile.

import { Engine } from "./engine.js";

/** @import { Peak } from "./session.d.ts" */

const patience = 30; // in seconds

const engine = new Engine();
let timer = 0; // 0 unless a search is under way

/** Gives up any search that is under way, which then reports nothing. */
export function cancelPeak() {
  if (timer) engine.stop();
  clearTimeout(timer);
  timer = 0;
}

/** @param {string} source @param {(peak: Peak) => void} report */
export function searchForPeak(source, report) {
  /** @param {string} problem */
  const giveUp = (problem) => {
    cancelPeak();
    report({ cells: 0, problem });
  };
  /** @param {Peak} peak */
  const finish = (peak) => {
    clearTimeout(timer);
    timer = 0;
    report(peak);
  };
  cancelPeak();
  const slow = `the search has taken ${patience} seconds; “ptrlang peak” has no such limit`;
  timer = setTimeout(() => giveUp(slow), 1000 * patience);
  engine.findPeak(source).then(finish, (error) => giveUp(`the engine has failed: ${error.message}`));
}

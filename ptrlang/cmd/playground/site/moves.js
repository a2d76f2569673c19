// Where each control leads. A run is a row of steps, and before some of them lies a row of
// replays, each with its frames.

import { isCollection, lastFrame } from "./replay.js";

/** @import { Position, View } from "./session.d.ts" */

/**
 * @typedef {object} Here
 * @property {View} view
 * @property {number} replay
 * @property {number | null} frame
 * @property {boolean} byLine  whether Step passes a whole line of the source
 *
 * @typedef {(here: Here) => Position | null} Move  It gives null if there is nowhere to go.
 */

/** @param {number} step @returns {Position} */
export const atStep = (step) => ({ step, replay: 0, frame: null });

/** @type {(here: Here, replay: number, frame: number) => Position} */
const inside = ({ view }, replay, frame) => ({ step: view.step, replay, frame });

/** @type {(here: Here, step: number) => Position | null} */
const unlessHere = ({ view, frame }, step) =>
  step === view.step && frame === null ? null : atStep(step);

/** @param {Here} here */
const stepAfter = ({ view, byLine }) =>
  byLine ? view.nextLine : Math.min(view.step + 1, view.steps);

/** @param {Here} here */
const framesLeft = ({ view, replay, frame }) =>
  frame !== null && frame < lastFrame(view.replays[replay]);

/** @type {Move} */
function next(here) {
  const { view, replay, frame } = here;
  if (frame !== null && framesLeft(here)) return inside(here, replay, frame + 1);
  if (frame !== null && replay + 1 < view.replays.length) return inside(here, replay + 1, 0);
  return unlessHere(here, stepAfter(here));
}

/** @type {Move} */
function back(here) {
  const { view, replay, frame, byLine } = here;
  if (frame === null)
    return unlessHere(here, byLine ? view.previousLine : Math.max(view.step - 1, 0));
  if (frame > 0) return inside(here, replay, frame - 1);
  return replay > 0
    ? inside(here, replay - 1, lastFrame(view.replays[replay - 1]))
    : atStep(view.step);
}

/** @param {"collection" | "settling"} kind @returns {Move} */
const toNext = (kind) => (here) => {
  const { view, replay, frame } = here;
  const passed = frame === null ? -1 : replay;
  const index = view.replays.findIndex(
    (r, i) => i > passed && isCollection(r) === (kind === "collection"),
  );
  if (index >= 0) return inside(here, index, 0);
  const step = kind === "collection" ? view.nextCollection : view.nextSettling;
  return step < 0 ? null : { step, replay: `first ${kind}`, frame: 0 };
};

/** The moves that have a button, by its id. @satisfies {Record<string, Move>} */
export const moves = {
  first: (here) => (here.frame ? inside(here, here.replay, 0) : unlessHere(here, 0)),
  back,
  next,
  last: (here) =>
    framesLeft(here)
      ? inside(here, here.replay, lastFrame(here.view.replays[here.replay]))
      : unlessHere(here, here.view.steps),
  collection: toNext("collection"),
  settling: toNext("settling"),
  "back-instruction": (here) => back({ ...here, byLine: false }),
  "next-instruction": (here) => next({ ...here, byLine: false }),
};

/** @type {Move} */
export const leaveReplay = (here) => unlessHere(here, here.view.step);

/** Play goes inside each replay that it comes to. @type {Move} */
export function playOn(here) {
  const { view, frame } = here;
  if (frame === null && view.replays.length > 0) return inside(here, 0, 0);
  const to = next(here);
  if (to?.frame !== null) return to;
  if (to.step === view.step) return null; // the replay was of a step that fails
  return atStep(
    Math.min(to.step, ...[view.nextCollection, view.nextSettling].filter((step) => step >= 0)),
  );
}

/** Returns the nearest position that the run has. @param {Position} position @param {View} view */
export function resolve({ replay: wanted, frame }, { step, replays }) {
  const replay =
    typeof wanted === "number"
      ? Math.min(wanted, replays.length - 1)
      : {
          "first collection": replays.findIndex(isCollection),
          "first settling": replays.findIndex((r) => !isCollection(r)),
          "last collection": replays.findLastIndex(isCollection),
        }[wanted];
  if (frame === null || replay < 0) return { step, replay: 0, frame: null };
  return { step, replay, frame: Math.min(frame, lastFrame(replays[replay])) };
}

// What the page needs of a replay, whichever kind it is.

import { cheneyScene, lastCheneyFrame } from "./cheney.js";
import { lastMarkSweepFrame, markSweepScene } from "./marksweep.js";
import { lastSettlingFrame, settlingScene } from "./settling.js";

/** @import { Replay } from "./session.d.ts" */

/** Frames count from 0, before anything has happened, to this. @param {Replay} replay */
export function lastFrame(replay) {
  switch (replay.kind) {
    case "cheney":
      return lastCheneyFrame(replay);
    case "marksweep":
      return lastMarkSweepFrame(replay);
    case "settling":
      return lastSettlingFrame(replay);
  }
}

/** @param {Replay} replay @param {number} frame */
export function sceneOf(replay, frame) {
  switch (replay.kind) {
    case "cheney":
      return cheneyScene(replay, frame);
    case "marksweep":
      return markSweepScene(replay, frame);
    case "settling":
      return settlingScene(replay, frame);
  }
}

/** @param {Replay} replay */
export const isCollection = (replay) => replay.kind !== "settling";

/** @param {Replay} replay */
export function titleOf(replay) {
  if (!isCollection(replay)) return "Settling";
  return replay.kind === "cheney" && !replay.full ? "Minor collection" : "Collection";
}

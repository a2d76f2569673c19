// The scenes of a mark-sweep collection. Frame 0 is the start, frame i is event i-1, and the last frame is the end.

import { narrateCause } from "./cheney.js";
import { count } from "./dom.js";

/** @import { Arrow, Block, MarkSweep, Scene, Slot, SweepEvent } from "./types.d.ts" */

const code = [
  "for each root r: shade(r)",
  "while the grey stack has any:",
  "  pop b; shade each field of b",
  "  paint b black",
  "for each block b, in order:",
  "  if black: paint it white",
  "  else: paint it blue, and",
  "    merge it with a blue one",
  "    before it, or list it",
  "",
  "shade(v): if v is white,",
  "  paint it grey, and push it",
];

/** Returns the heap after some events. @param {MarkSweep} replay @param {SweepEvent[]} events */
function heapAfter(replay, events) {
  const blocks = new Map(replay.blocks.map((block) => [block.id, { ...block }]));
  /** @type {number[]} */
  let grey = [];
  for (const { kind, block: id, other } of events) {
    const block = /** @type {Block} */ (blocks.get(id));
    block.color = { shade: "grey", blacken: "black", whiten: "white", free: "blue" }[kind];
    const popped = kind === "shade" ? other : id;
    grey = [...grey.filter((b) => b !== popped), ...(kind === "shade" ? [id] : [])];
    if (kind !== "free") continue;
    block.fields = [];
    if (other !== id) {
      /** @type {Block} */ (blocks.get(other)).length += block.length + 1;
      blocks.delete(id);
    }
  }
  return { blocks: [...blocks.values()], grey };
}

/** @param {MarkSweep} replay @param {number} frame @returns {Scene} */
export function markSweepScene(replay, frame) {
  const isEnd = frame > replay.events.length;
  const event = isEnd ? undefined : replay.events[frame - 1];
  const { blocks, grey } = heapAfter(replay, replay.events.slice(0, frame));
  const isSweeping = event?.kind === "whiten" || event?.kind === "free";
  const current = event?.kind === "free" ? event.other : event?.block;
  const listed = blocks.filter((b) => b.color === "blue" && b.length > 0 && (!isSweeping || b.id <= event.block));

  /** @type {Slot[]} */
  const slots = blocks.flatMap((b) => Array.from({ length: b.length + 1 }, (_, i) => ({
    pos: b.id - 1 + i,
    text: i === 0 ? `[${b.length}]` : b.fields[i - 1]?.text ?? "",
    look: `${b.color}${i === 0 ? " header" : ""}${b.id === current ? " current" : ""}`,
    label: i > 0 ? undefined : b.length === 0 ? "orphan" : `&${b.id} ${b.color}`,
    pointer: isSweeping && b.id - 1 + i === event.block - 1 ? "sweep" : "",
  })));
  /** @type {(from: number, to: number, look: Arrow["look"]) => Arrow} */
  const arrow = (from, to, look) => ({ from: { strip: "heap", pos: from }, to: { strip: "heap", pos: to - 1 }, look });
  const arrows = blocks.flatMap((b) => b.fields.flatMap((field, i) => !field.target ? []
    : arrow(b.id + i, field.target, event?.kind === "shade" && event.other === b.id && event.block === field.target ? "now" : "faint")));
  if (isSweeping || isEnd) arrows.push(...listed.slice(1).map((b, i) => arrow(listed[i].id, b.id, "copy")));

  return {
    sentence: event ? narrate(event, replay) : isEnd ? narrateEnd(listed) : `${narrateCause(replay.cause)} No free block is large enough. Marking will find the blocks that the stack leads to. Which are garbage?`,
    code,
    currentLines: !event ? [] : { shade: [event.other ? 2 : 0, 10, 11], blacken: [3], whiten: [5], free: event.other === event.block ? [6, 8] : [6, 7] }[event.kind],
    lists: [
      { title: "Roots", items: replay.roots.map((root) => ({ text: `${root.name} = ${root.text}`, current: event?.kind === "shade" && !event.other && root.target === event.block })) },
      { title: "Grey stack", items: grey.slice(-12).map((id) => ({ text: `&${id}`, current: id === current })) },
      { title: "Free list", items: listed.slice(-12).map((b) => ({ text: `&${b.id}: ${b.length}`, current: b.id === current })) },
    ],
    note: "A block is a header, shown as [length], and then its fields. White: not reached. Grey: reached, and not yet scanned. Black: scanned. Blue: free. Nothing moves.",
    strips: [{ name: "heap", title: "Heap", slots, focus: event ? [event.block - 1, Math.max(event.other, 1) - 1] : [0], rows: 5 }],
    arrows,
  };
}

/** @param {SweepEvent} event @param {MarkSweep} replay */
function narrate({ kind, block, other }, replay) {
  if (kind === "shade") return `${other ? `A field of block ${other}` : "A root"} refers to block ${block}, which is white. It turns grey, and goes on the grey stack.`;
  if (kind === "blacken") return `Block ${block} has come off the grey stack, and nothing that it refers to is white now. It turns black.`;
  if (kind === "whiten") return `The sweep finds block ${block} black, so it is alive. It turns white again, for the next collection.`;
  const found = replay.blocks.find((b) => b.id === block);
  const what = found?.color !== "blue" ? "still white, so it is garbage" : found.length ? "free already" : "an orphan: a header with no fields";
  return `The sweep finds block ${block} ${what}. ${other === block ? "It starts a blue block." : `It merges into the blue block ${other} before it, header and all.`}`;
}

/** @param {Block[]} listed */
function narrateEnd(listed) {
  return listed.length ? `The sweep is over, and the free list has ${count(listed.length, "block")}. The new cell will be split off the first that fits.`
    : "The sweep is over, and the free list is empty: every block is reachable.";
}

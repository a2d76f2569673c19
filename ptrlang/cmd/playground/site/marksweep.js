// The scenes of a mark-sweep collection. Frame 0 is the start, frame i is event i-1, and the
// last frame is the end.
//
// An event names a block by its id, the position of its first field. The reader knows it by
// the position of its header, as listmachine -dump does.

import { blueBlock, colourBits, headedBlock, headerNote } from "./blocks.js";
import { count } from "./dom.js";
import { around, narrateCause } from "./player.js";

/** @import { Colour } from "./blocks.js" */
/** @import { MarkSweep, SweepEvent } from "./session.d.ts" */
/** @import { Arrow, Heap, HeapObject, Scene } from "./types.d.ts" */

/** @typedef {{pos: number, length: number, colour: Colour, object?: HeapObject}} HeapBlock */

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

/** @type {Record<SweepEvent["kind"], Colour>} */
const colourAfter = { shade: "grey", blacken: "black", whiten: "white", free: "blue" };

/** @param {MarkSweep} replay */
export const lastMarkSweepFrame = (replay) => replay.events.length + 1;

/**
 * Returns the blocks by id after some events, and the grey stack.
 * @param {Heap} heap
 * @param {SweepEvent[]} events
 */
function heapAfter(heap, events) {
  /** @type {Map<number, HeapBlock>} */
  const blocks = new Map();
  for (const object of heap.objects) {
    blocks.set(object.id, { pos: object.pos, length: object.len, colour: "white", object });
  }
  for (const { pos, len } of heap.gaps)
    blocks.set(pos + 1, { pos, length: len - 1, colour: "blue" });

  /** @type {number[]} */
  let grey = [];
  for (const { kind, block: id, other } of events) {
    const block = /** @type {HeapBlock} */ (blocks.get(id));
    block.colour = colourAfter[kind];
    const popped = kind === "shade" ? other : id;
    grey = grey.filter((b) => b !== popped);
    if (kind === "shade") grey.push(id);
    if (kind === "free" && other !== id) {
      /** @type {HeapBlock} */ (blocks.get(other)).length += block.length + 1;
      blocks.delete(id);
    }
  }
  return { blocks, grey };
}

/** @param {MarkSweep} replay @param {number} frame @returns {Scene} */
export function markSweepScene(replay, frame) {
  const { heap, events } = replay;
  const isEnd = frame === lastMarkSweepFrame(replay);
  /** @type {SweepEvent | undefined} */
  const event = events[frame - 1];
  const { blocks, grey } = heapAfter(heap, events.slice(0, frame));
  const isSweeping = event?.kind === "whiten" || event?.kind === "free";
  const current = blocks.get((event?.kind === "free" ? event.other : event?.block) ?? 0);

  const inOrder = [...blocks.values()].sort((a, b) => a.pos - b.pos);
  const listed = inOrder.filter(
    (b) => b.colour === "blue" && b.length > 0 && (!isSweeping || b.pos < event.block),
  );
  const swept = isSweeping ? event.block - 1 : -1; // where the block that the sweep is at began
  /** @param {HeapBlock} b */
  const seamIn = (b) => (b === current && swept > b.pos ? swept : undefined);
  const drawn = inOrder.map((b) => {
    const block =
      b.object && b.colour !== "blue"
        ? headedBlock(heap, b.object, b.colour, { look: b.colour, word: b.colour })
        : blueBlock({ pos: b.pos, len: b.length + 1 }, "blue", seamIn(b));
    return Object.assign(block, { current: b === current });
  });
  const free = listed.map((b) => drawn[inOrder.indexOf(b)]);
  /** @type {Arrow[]} */
  const arrows = free.slice(1).map((to, i) => ({ from: free[i], to, look: "link" }));
  for (const { from, to } of arrows) from.slots[1].text = `#${to.pos + 1}`;

  const shadedFromRoot = event?.kind === "shade" && !event.other ? event.block : 0;
  const roots = heap.roots.map(({ name, text, target }) => ({
    text: `${name} = ${text}`,
    current: target === shadedFromRoot,
  }));
  const greyChips = grey.map((id) => ({ text: `block ${id - 1}`, current: id === grey.at(-1) }));
  const freeChips = listed.map((b) => ({ text: `block ${b.pos}`, current: b === current }));
  let sentence = isEnd ? narrateEnd(listed) : narrateStart(replay);
  if (event) sentence = narrate(event, heap);
  return {
    sentence,
    code,
    currentLines: event ? linesOf(event) : [],
    lists: [
      { title: "Roots", items: around(roots, 8) },
      { title: "Grey stack", items: around(greyChips, 8) },
      { title: "Free list", items: around(freeChips, 8) },
      ...(current ? [headerFields(current)] : []),
    ],
    memory: {
      strips: [
        {
          name: "heap",
          title: "",
          blocks: drawn,
          focus: event ? [event.block - 1, ...(event.other ? [event.other - 1] : [])] : [0],
          end: heap.top,
          rows: 4,
          pointers: { sweep: swept },
        },
      ],
      arrows,
    },
    graph: {
      heap,
      style(o) {
        const colour = blocks.get(o.id)?.colour ?? "blue";
        const isCurrent = o.id === event?.block;
        return colour === "blue"
          ? { look: "garbage", mark: "✗", current: isCurrent }
          : { look: colour, current: isCurrent };
      },
      arrowLook: (o, offset) =>
        event?.kind === "shade" && event.other === o.id && o.cells[offset].target === event.block
          ? "now"
          : "",
    },
    legend: [
      ["white", "white 00: not reached"],
      ["grey", "grey 01: reached"],
      ["black", "black 10: scanned"],
      ["blue", "blue 11: free"],
    ],
    note: `${headerNote} Nothing moves.`,
  };
}

/** Returns the bits of a header, field by field. @param {HeapBlock} block */
function headerFields({ pos, length, colour, object }) {
  const tag = colour === "blue" ? 0 : (object?.tag ?? 0);
  return {
    title: `Header of block ${pos}`,
    items: [
      { text: `tag ${tag}: ${tag.toString(2).padStart(8, "0")}` },
      { text: `length ${length}: 0…0${length.toString(2)}` },
      { text: `${colour}: ${colourBits[colour]}`, current: true },
    ],
  };
}

/** @param {SweepEvent} event */
function linesOf({ kind, block, other }) {
  if (kind === "shade") return [other ? 2 : 0, 10, 11];
  if (kind === "free") return [6, other === block ? 8 : 7];
  return [kind === "blacken" ? 3 : 5];
}

/** @param {MarkSweep} replay */
const narrateStart = ({ cause }) =>
  `${narrateCause(cause)} No free block is large enough. ` +
  "Marking will find the blocks that the stack leads to. Which are garbage?";

/** @param {SweepEvent} event @param {Heap} heap */
function narrate({ kind, block: id, other }, heap) {
  const pos = id - 1;
  if (kind === "shade") {
    return (
      `${other ? `A field of block ${other - 1}` : "A root"} holds #${id}, ` +
      `which refers to block ${pos}. ` +
      "That is white, so it turns grey, and goes on the grey stack."
    );
  }
  if (kind === "blacken") {
    return (
      `Block ${pos} has come off the grey stack, ` +
      "and nothing that it refers to is white now. It turns black."
    );
  }
  if (kind === "whiten") {
    return (
      `The sweep finds block ${pos} black, so it is alive. It turns white again, ` +
      "for the next collection."
    );
  }
  const gap = heap.gaps.find((g) => g.pos === pos);
  let found = "still white, so it is garbage";
  if (gap) found = gap.len > 1 ? "free already" : "an orphan: a header with no fields";
  const result =
    other === id
      ? "It starts a blue block."
      : `It merges into the blue block ${other - 1} before it, header and all.`;
  return `The sweep finds block ${pos} ${found}. ${result}`;
}

/** @param {HeapBlock[]} listed */
function narrateEnd(listed) {
  if (listed.length === 0)
    return "The sweep is over, and the free list is empty: every block is reachable.";
  return (
    `The sweep is over, and the free list has ${count(listed.length, "block")}. ` +
    "The new cons cell will be split off the first that fits."
  );
}

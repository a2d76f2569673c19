// Turns a heap's objects and its room into blocks, for memory.js to draw.

import { number } from "./dom.js";

/** @import { Block, Gap, Heap, HeapObject, Slot, Style } from "./types.d.ts" */

const leadingCells = 16;
const freeCells = 12;

/** The two low bits of a mark-sweep header. */
export const colourBits = { white: "00", grey: "01", black: "10", blue: "11" };

/** @typedef {keyof typeof colourBits} Colour */

/**
 * Returns an object's block. Given a focus, a long one shows just its leading cells and that.
 * @param {Heap} heap @param {HeapObject} object @param {Style} style
 * @param {{pos?: number, focus?: number}} [options]  where it is if it has moved, and an offset
 * @returns {Block}
 */
export function objectBlock(heap, object, style, { pos = object.pos, focus } = {}) {
  /** @type {Slot[]} */
  const slots = [];
  let next = 0;
  /** @param {number} offset */
  const skipTo = (offset) => {
    if (offset > next) slots.push({ pos: pos + next, text: "…", isRun: true });
    next = offset + 1;
  };
  for (const [key, { text }] of Object.entries(object.cells)) {
    const offset = Number(key);
    if (focus !== undefined && offset >= leadingCells && offset !== focus) continue;
    skipTo(offset);
    slots.push({ pos: pos + heap.header + offset, text });
  }
  skipTo(object.len);
  return { ...style, pos, len: heap.header + object.len, name: `${heap.sigil}${object.id}`, slots };
}

/**
 * Returns empty slots, one for each cell if there are few.
 * @param {Gap} gap
 * @param {number} most
 * @returns {Slot[]}
 */
function emptySlots({ pos, len }, most) {
  const single = len <= most ? len : Math.min(most, 2);
  const slots = Array.from({ length: single }, (_, i) => ({ pos: pos + i, text: "" }));
  if (single === len) return slots;
  return [...slots, { pos: pos + single, text: `${number(len - single)} more`, isRun: true }];
}

/**
 * Returns the room that is yet to be used.
 * @param {number} start
 * @param {number} end
 * @returns {Block[]}
 */
export function freeBlocks(start, end) {
  const slots = emptySlots({ pos: start, len: Math.max(end - start, 0) }, freeCells);
  return slots.map((slot) => ({
    pos: slot.pos,
    len: slot.isRun ? end - slot.pos : 1,
    name: "",
    look: "free",
    slots: [slot],
  }));
}

/**
 * Returns the place of objects that the ledger has written off.
 * @param {Gap} gap
 * @returns {Block}
 */
export const holeBlock = (gap) => ({
  ...gap,
  name: "hole",
  look: "hole",
  slots: emptySlots(gap, freeCells),
});

/**
 * @param {number} pos
 * @param {number} tag
 * @param {number} length
 * @param {Colour} colour
 * @returns {Slot}
 */
const headerSlot = (pos, tag, length, colour) => ({
  pos,
  text: `${tag}|${length}|${colourBits[colour]}`,
  look: "header",
});

/**
 * Returns a mark-sweep block that holds an object. Like -dump, it is numbered by its header.
 * @param {Heap} heap @param {HeapObject} object @param {Colour} colour @param {Style} style
 */
export function headedBlock(heap, object, colour, style) {
  const block = objectBlock(heap, object, style);
  block.name = `block ${object.pos}`;
  block.slots.unshift(headerSlot(object.pos, object.tag, object.len, colour));
  return block;
}

/**
 * Returns a free mark-sweep block.
 * @param {Gap} gap
 * @param {"blue" | "free"} look
 * @param {number} seam  a position within it that must start a slot
 * @returns {Block}
 */
export const blueBlock = ({ pos, len }, look, seam = pos + len) => ({
  pos,
  len,
  name: len === 1 ? "orphan" : `block ${pos}`,
  look,
  word: len === 1 ? undefined : look,
  slots: [
    headerSlot(pos, 0, len - 1, "blue"),
    ...emptySlots({ pos: pos + 1, len: seam - pos - 1 }, 5),
    ...emptySlots({ pos: seam, len: pos + len - seam }, 5),
  ],
});

/** Says how to read the blocks of a mark-sweep heap. */
export const headerNote =
  "A block is numbered by its header, which reads tag|length|colour bits. " +
  "A reference such as #4 is to the first field, so to block 3.";

// The scenes of a Cheney collection. Frame 0 is the start, frame i is visit i-1, and the
// last frame is the end.

import { freeBlocks, holeBlock, objectBlock } from "./blocks.js";
import { count, number } from "./dom.js";
import { around, narrateCause } from "./player.js";

/** @import { Block, Cheney, HeapObject, Key, Memory, Scene, Style, Visit } from "./types.d.ts" */

/**
 * @typedef {object} Moment  How far a collection has come.
 * @property {Cheney} replay
 * @property {Visit | undefined} visit  the one just made
 * @property {HeapObject | undefined} target  its object
 * @property {boolean} isEnd
 * @property {number} scan
 * @property {number} free
 * @property {(object: HeapObject) => boolean} isCopied
 */

const fullCode = [
  "scan = free = 0",
  "for each root r: forward(r)",
  "while scan < free:",
  "  forward(to[scan]); scan += 1",
  "free the other ids, and flip",
  "",
  "forward(v):",
  "  if v is no address, or its",
  "     object is safe: return",
  "  copy the object to free",
  "  table[id] = free",
  "  free += its size",
];
const minorCode = fullCode
  .with(1, "forward roots, remembered cells")
  .with(4, "free the other young ids");

/** @param {Cheney} replay */
export const lastCheneyFrame = (replay) => replay.visits.length + 1;

/** @param {Cheney} replay @param {number} frame @returns {Moment} */
function momentAt(replay, frame) {
  const isEnd = frame === lastCheneyFrame(replay);
  const visit = replay.visits[frame - 1];
  const atRest = isEnd ? replay.copied : 0;
  const reached = new Set(replay.visits.slice(0, frame).map((v) => v.value.target));
  return {
    replay,
    visit,
    isEnd,
    target: replay.heap.objects.find((o) => o.id === visit?.value.target),
    scan: visit?.scan ?? atRest,
    free: visit?.free ?? atRest,
    isCopied: (o) => o.id in replay.copies && (isEnd || reached.has(o.id)),
  };
}

/**
 * The style of an object in from-space.
 * @param {Moment} moment
 * @param {HeapObject} o
 * @returns {Style}
 */
function fate({ replay, isEnd, isCopied, target }, o) {
  const current = o === target;
  if (isCopied(o)) return { look: "moved", mark: "↓", word: "copied", current };
  if (o.old && !replay.full) return { look: "old", word: "old", current };
  return isEnd ? { look: "garbage", mark: "✗", word: "garbage" } : { look: "plain" };
}

/** The style of an object's copy. @param {Moment} moment @param {HeapObject} o @returns {Style} */
function progress({ replay, scan, target }, o) {
  const isScanned = replay.copies[o.id] + o.len <= scan;
  return {
    look: isScanned ? "scanned" : "queued",
    mark: isScanned ? "✓" : "",
    current: o === target,
  };
}

/** @param {Cheney} replay @param {number} frame @returns {Scene} */
export function cheneyScene(replay, frame) {
  const moment = momentAt(replay, frame);
  const { visit, target, isEnd, isCopied } = moment;
  const { heap } = replay;

  let sentence = isEnd ? narrateEnd(replay) : narrateStart(replay);
  let currentLines = [isEnd ? 4 : 0];
  if (visit && target) {
    sentence = `${narrateSource(replay, visit)} ${narrateTarget(replay, visit, target)}`;
    currentLines = [visit.source === "scan" ? 3 : 1, ...(visit.first ? [9, 10, 11] : [7, 8])];
  }

  const roots = replay.roots.map(({ name, text, role }, i) => ({
    text: `${role === "argument" && replay.cause.fill ? "(fill)" : name} = ${text}`,
    current: visit?.source === "root" && visit.index === i,
  }));
  const table = heap.objects
    .toSorted((a, b) => a.id - b.id)
    .map((o) => {
      const place = fate(moment, o).look === "garbage" ? "freed" : `from ${o.pos}`;
      const text = `${heap.sigil}${o.id} ${isCopied(o) ? `to ${replay.copies[o.id]}` : place}`;
      return { text, current: o === target };
    });

  /** @type {Key[]} */
  const legend = [
    ["moved", "copied ↓"],
    ["queued", "queued"],
    ["scanned", "scanned ✓"],
    ["free", "free"],
  ];
  return {
    sentence,
    code: replay.full ? fullCode : minorCode,
    currentLines,
    lists: [
      { title: "Roots", items: around(roots, 8) },
      { title: "Table: where each id is", items: around(table, 10) },
    ],
    memory: spaces(moment),
    graph: {
      heap,
      style: (o) => (isCopied(o) ? progress(moment, o) : fate(moment, o)),
      arrowLook: (o, offset) => (visit && offsetVisited(moment, o) === offset ? "now" : ""),
    },
    legend: replay.full ? legend : [["old", "old"], ...legend],
    note:
      "The textbook leaves a forwarding pointer in the old copy and rewrites each address; " +
      "here the table's entry changes instead, so no address ever does.",
  };
}

/**
 * Returns which of an object's cells the visit is from, or -1.
 * @param {Moment} moment
 * @param {HeapObject} o
 */
function offsetVisited({ replay, visit }, o) {
  if (visit?.holder !== o.id) return -1;
  return visit.index - (visit.source === "scan" ? replay.copies[o.id] : o.pos);
}

/** @param {Moment} moment @returns {Memory} */
function spaces(moment) {
  const { replay, visit, target, scan, free, isCopied } = moment;
  const { heap } = replay;
  const objects = heap.objects.filter((o) => o.len > 0);

  /** @type {(o: HeapObject, style: Style, pos: number) => [HeapObject, Block]} */
  const entry = (o, style, pos) => [
    o,
    objectBlock(heap, o, style, { pos, focus: offsetVisited(moment, o) }),
  ];
  const originals = new Map(objects.map((o) => entry(o, fate(moment, o), o.pos)));
  const copies = new Map(
    objects.filter(isCopied).map((o) => entry(o, progress(moment, o), replay.copies[o.id])),
  );

  const toBlocks = [...copies.values(), ...freeBlocks(free, heap.limit)];
  for (const slot of [...copies.values()].flatMap((block) => block.slots)) {
    slot.look = slot.pos < scan ? "scanned" : "queued";
  }
  if (free >= heap.limit) {
    // the pointers need somewhere to stand
    toBlocks.push({
      pos: free,
      len: 0,
      name: "",
      look: "omitted",
      slots: [{ pos: free, text: "" }],
    });
  }

  const original = target && originals.get(target);
  const copy = target && copies.get(target);
  const firstGarbage = objects.find((o) => fate(moment, o).look === "garbage");
  const remembered = visit?.source === "remembered" ? [visit.index] : [];
  return {
    strips: [
      {
        name: "from",
        title: "From-space",
        blocks: [...originals.values(), ...heap.gaps.map(holeBlock)],
        focus: [(original ?? firstGarbage ?? objects[0])?.pos ?? 0, ...remembered],
        end: heap.top,
        rows: 3,
      },
      {
        name: "to",
        title: "To-space",
        blocks: toBlocks,
        focus: [scan, free, ...(copy ? [copy.pos] : [])],
        end: heap.limit,
        rows: 2,
        pointers: { scan, free },
      },
    ],
    arrows: visit?.first && original && copy ? [{ from: original, to: copy, look: "copy" }] : [],
  };
}

/** Says whether the assigned variable's old value is a root. @param {Cheney["cause"]} cause */
export function narrateOldValue({ target, fill }) {
  if (!target) return "";
  if (target !== fill) return ` The old value of ${target} is not a root.`;
  return ` The old value of ${target} is a root only because it will fill the new cells.`;
}

/** @param {Cheney} replay */
function narrateStart({ cause, full }) {
  const what = full ? "all that the roots reach" : "only the young objects that are reachable";
  return (
    `${narrateCause(cause)}${narrateOldValue(cause)} The collector will copy ${what}. ` +
    "Which are garbage?"
  );
}

/** @param {Cheney} replay @param {Visit} visit */
function narrateSource(replay, { source, index, value: { text } }) {
  if (source === "scan") return `Scan reaches position ${number(index)}, which holds ${text}.`;
  if (source === "remembered") {
    return `The old cell at position ${number(index)} was remembered for holding ${text}.`;
  }
  const { name, role } = replay.roots[index];
  if (role === "variable") return `The root ${name} holds ${text}.`;
  if (role === "argument") return `The new object is to hold ${text}, so that is a root too.`;
  return `There is no room even so, and ${name} keeps its old value, ${text}.`;
}

/** @param {Cheney} replay @param {Visit} visit @param {HeapObject} target */
function narrateTarget({ copies }, { first }, { id, len, pos }) {
  if (!(id in copies)) return `Object ${id} is old, so a minor collection leaves it where it is.`;
  if (!first)
    return `Object ${id} has been copied already, so there is nothing to do: it stays shared.`;
  if (len === 0) return `Object ${id} is empty: there is nothing to copy, but its id is kept.`;
  return (
    `Object ${id} is copied from position ${number(pos)} to position ${number(copies[id])}, ` +
    `and free advances by ${number(len)}.`
  );
}

/** @param {Cheney} replay */
function narrateEnd({ visits, visitCount, before, after, copied, full, heap }) {
  const skipped = visitCount - visits.length;
  const subject = skipped
    ? `After ${count(skipped, "more visit")}, which are not shown, scan`
    : "Scan";
  const next = full ? "To-space becomes the heap" : "The survivors go back beside the old objects";
  let verdict = "The garbage, marked ✗, was never touched.";
  if (after === before) {
    verdict = heap.garbage.size
      ? "There is garbage, but it is old, or held by what is."
      : "There was no garbage.";
  }
  return (
    `${subject} has caught up with free, having copied ${count(copied, heap.unit)}. ` +
    `${next}: ${number(after)} of ${count(before, heap.unit)} remain. ${verdict}`
  );
}

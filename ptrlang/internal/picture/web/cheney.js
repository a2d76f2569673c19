// The scenes of a Cheney collection. Frame 0 is the start, frame i is visit i-1, and the last frame is the end.

import { count, number } from "./dom.js";

/** @import { Arrow, Cause, Cheney, HeapObject, Scene, Slot, Visit } from "./types.d.ts" */

const code = [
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

/** @param {Cheney} replay @param {number} frame @returns {Scene} */
export function cheneyScene(replay, frame) {
  const isEnd = frame > replay.visits.length;
  const visit = isEnd ? undefined : replay.visits[frame - 1];
  const { scan, free } = visit ?? (isEnd ? { scan: replay.copied, free: replay.copied } : { scan: 0, free: 0 });
  const reached = new Set(replay.visits.slice(0, frame).filter((v) => v.first).map((v) => v.value.target));
  const target = replay.objects.find((o) => o.id === visit?.value.target);
  /** @param {HeapObject} o */
  const isCopied = (o) => o.to >= 0 && (isEnd || reached.has(o.id));
  /** @param {HeapObject} o */
  const fate = (o) => (isCopied(o) ? "moved" : o.stays ? "old" : isEnd ? "garbage" : "");
  const garbage = replay.objects.filter((o) => o.len && fate(o) === "garbage");

  const from = replay.objects.flatMap((o) => slotsOf(o, o.pos, fate(o), o === target));
  const to = replay.objects.filter(isCopied).flatMap((o) => slotsOf(o, o.to, "", o === target));
  for (const pos of [scan, free]) if (!to.some((slot) => slot.pos === pos)) to.push({ pos, text: pos < free ? "·" : "", look: "" });
  for (let pos = free + 1; pos < Math.min(free + 4, replay.before); pos++) to.push({ pos, text: "", look: "" });
  for (const slot of to) {
    slot.look += slot.pos < scan ? " scanned" : slot.pos < free ? " queued" : " vacant";
    slot.pointer = `${slot.pos === scan ? "scan" : ""} ${slot.pos === free ? "free" : ""}`;
  }

  const fromFocus = [target?.pos ?? garbage[0]?.pos ?? 0, ...(visit?.source === "remembered" ? [visit.index] : [])];
  const rows = replay.objects.filter((o) => o === target || replay.objects.length <= 12 || Math.abs(o.id - (target?.id ?? 1)) < 5);
  return {
    sentence: visit && target ? `${narrateSource(replay, visit)} ${narrateTarget(visit, target)}` : isEnd ? narrateEnd(replay) : narrateStart(replay),
    code: replay.full ? code : code.with(1, "forward roots, remembered cells").with(4, "free the other young ids"),
    currentLines: !visit ? [isEnd ? 4 : 0] : [visit.source === "scan" ? 3 : 1, ...(visit.first ? [9, 10, 11] : [7, 8])],
    lists: [
      { title: "Roots", items: replay.roots.map((root, i) => ({ text: `${root.name} = ${root.text}`, current: visit?.source === "root" && visit.index === i })).slice(0, 16) },
      { title: "Table: where each id is", items: rows.map((o) => ({
        text: `&${o.id} ${isCopied(o) ? `to ${o.to}` : fate(o) === "garbage" ? "freed" : `from ${o.pos}`}`, current: o === target })) },
    ],
    note: "Blue cells have been scanned, orange ones are queued, and dashed ones are free. " +
      "The textbook leaves a forwarding pointer in the old copy and rewrites each address; here the table's entry changes instead, so no address ever does.",
    strips: [
      { name: "from", title: "From-space", slots: from, focus: fromFocus, rows: 3 },
      { name: "to", title: "To-space", slots: to, focus: [scan, free, ...(target && isCopied(target) ? [target.to] : [])], rows: 2 },
    ],
    arrows: [...links(replay, isCopied), ...(visit && target ? visitArrows(visit, target) : [])],
  };
}

/** @param {HeapObject} o @param {number} start @param {string} fate @param {boolean} isCurrent @returns {Slot[]} */
const slotsOf = (o, start, fate, isCurrent) => Object.entries(o.cells).map(([offset, cell]) => ({
  pos: start + Number(offset), text: cell.text, look: `${fate}${isCurrent ? " current" : ""}`,
  label: offset === "0" ? `&${o.id}${fate === "garbage" ? "✗" : fate === "old" && o.len > 1 ? " old" : ""}` : undefined,
}));

/** The arrows for the addresses within each space. @param {Cheney} replay @param {(o: HeapObject) => boolean} isCopied @returns {Arrow[]} */
function links(replay, isCopied) {
  /** @param {HeapObject} o @param {number} offset */
  const place = (o, offset) => (isCopied(o) ? { strip: "to", pos: o.to + offset } : { strip: "from", pos: o.pos + offset });
  return replay.objects.flatMap((o) => Object.entries(o.cells).flatMap(([offset, cell]) => {
    const target = replay.objects.find((other) => other.id === cell.target);
    return target ? [{ from: place(o, Number(offset)), to: place(target, cell.offset), look: /** @type {const} */ ("faint") }] : [];
  }));
}

/** @param {Visit} visit @param {HeapObject} target @returns {Arrow[]} */
function visitArrows({ source, index, first }, { pos, to, len }) {
  const [before, after] = [{ strip: "from", pos }, { strip: "to", pos: to }];
  /** @type {Arrow[]} */
  const arrows = first && len ? [{ from: before, to: after, look: "copy" }] : [];
  if (source !== "root" && len) arrows.push({ from: { strip: source === "scan" ? "to" : "from", pos: index }, to: first || to < 0 ? before : after, look: "now" });
  return arrows;
}

/** @param {Cause} cause */
export function narrateCause({ line, statement, needsRoom }) {
  if (!line) return "No collection from the run is on record, so this one was run at its end.";
  return `Line ${line}, “${statement}”, ${needsRoom ? "needs room." : "would fit, but so much has been allocated that a collection is due."}`;
}

/** @param {Cheney} replay */
function narrateStart({ cause, full }) {
  const { target, fill } = cause;
  const old = !target ? "" : target === fill ? ` The old value of ${target} is a root only because it will fill the new cells.` : ` The old value of ${target} is not a root.`;
  return `${narrateCause(cause)}${old} The collector will copy ${full ? "all that the roots reach" : "only the young objects that are reachable"}. Which are garbage?`;
}

/** @param {Cheney} replay @param {Visit} visit */
function narrateSource(replay, { source, index, value }) {
  if (source === "scan") return `Scan reaches position ${number(index)}, which holds ${value.text}.`;
  if (source === "remembered") return `The old cell at position ${number(index)} was remembered for holding ${value.text}.`;
  const { name, role } = replay.roots[index];
  if (role === "variable") return `The root ${name} holds ${value.text}.`;
  if (role === "argument") return `The new object is to hold ${value.text}, so that is a root too.`;
  return `There is no room even so, and ${name} keeps its old value, ${value.text}.`;
}

/** @param {Visit} visit @param {HeapObject} target */
function narrateTarget({ first }, { id, len, pos, to }) {
  if (to < 0) return `Object ${id} is old, so a minor collection leaves it where it is.`;
  if (!first) return `Object ${id} has been copied already, so there is nothing to do: it stays shared.`;
  if (len === 0) return `Object ${id} is empty: there is nothing to copy, but its id is kept.`;
  return `Object ${id} is copied from position ${number(pos)} to position ${number(to)}, and free advances by ${number(len)}.`;
}

/** @param {Cheney} replay */
function narrateEnd({ visits, visitCount, before, after, copied, full }) {
  const skipped = visitCount - visits.length;
  return `${skipped ? `After ${count(skipped, "more visit")}, which are not shown, scan` : "Scan"} has caught up with free, having copied ${count(copied, "cell")}. ` +
    `${full ? "To-space becomes the heap" : "The survivors go back beside the old objects"}: ${number(after)} of ${count(before, "cell")} remain. ` +
    (after < before ? "The garbage, marked ✗, was never touched." : "There was no garbage.");
}

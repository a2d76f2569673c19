// Draws runs of memory, one above another, with arrows between their slots.

import { arrowhead, shorten, svg } from "./dom.js";

/** @import { Arrow, Slot, Strip } from "./types.d.ts" */

const [slotWidth, slotHeight, rowHeight, titleHeight, margin] = [34, 22, 62, 20, 4];
const [arcRoom, mostZoom] = [12, 1.5];

/**
 * Returns at most capacity slots: those in focus, and then their nearest neighbours. A null stands for each gap.
 * @param {Strip} strip @param {number} capacity
 */
function choose({ slots, focus }, capacity) {
  /** @param {Slot} slot */
  const distance = (slot) => Math.min(...focus.map((pos) => Math.abs(slot.pos - pos)));
  const nearest = slots.toSorted((a, b) => distance(a) - distance(b));
  for (let n = Math.min(capacity, slots.length); ; n--) {
    const chosen = nearest.slice(0, n).sort((a, b) => a.pos - b.pos);
    const shown = chosen.flatMap((slot, i) => (slot.pos > (i ? chosen[i - 1].pos + 1 : 0) ? [null, slot] : [slot]));
    if (n < slots.length && chosen[n - 1].pos < Math.max(...slots.map((slot) => slot.pos))) shown.push(null);
    if (shown.length <= capacity || n <= focus.length) return shown;
  }
}

/** @param {Slot} slot @param {number} x @param {number} y @param {boolean} isLast  in its row */
function drawSlot({ pos, text, look, label, pointer }, x, y, isLast) {
  const names = (pointer ?? "").split(" ").filter(Boolean);
  const center = { x: x + slotWidth / 2, "text-anchor": "middle" };
  return svg("g", { class: `slot ${look}`, "data-pos": pos },
    svg("rect", { x, y, width: slotWidth, height: slotHeight }),
    label ? svg("path", { class: "start", d: `M${x},${y}v${slotHeight}` }) : null,
    label ? svg("text", { class: "label small", x, y: y - 4 }, label) : null,
    svg("text", { ...center, class: `value${text.length > 3 ? " small" : ""}`, y: y + 16 }, shorten(text, 5)),
    svg("text", { ...center, class: "soft small", y: y + slotHeight + 11 }, pos < 1e5 ? String(pos) : `…${pos % 1e4}`),
    names.length ? svg("text", { class: `pointer small ${names.join(" ")}`, x: isLast ? x + slotWidth - 12 : x + 12, y: y + slotHeight + 23, "text-anchor": isLast ? "end" : "start" },
      isLast ? `${names.join(", ")}▲` : `▲${names.join(", ")}`) : null);
}

/** A small heap is drawn larger, for a projector. @param {Strip[]} strips @param {Arrow[]} arrows @param {number} pixels  across */
export function drawMemory(strips, arrows, pixels) {
  const needed = strips[0].slots.length / (strips.length === 1 ? 2 : 1) * slotWidth + 2 * margin + 16 + (strips.length === 1 ? slotWidth : 0);
  const zoom = Math.min(Math.max(pixels / (needed + 1), 1), mostZoom);
  const width = pixels / zoom;
  const columns = Math.max(Math.floor((width - 2 * margin - 16) / slotWidth), 6);
  /** @type {Map<string, {x: number, y: number}>} */
  const places = new Map();
  let y = 0;
  const groups = strips.map((strip) => {
    const shown = choose(strip, columns * (columns < 12 ? strip.rows + 1 : strip.rows));
    const first = y + titleHeight + arcRoom + 14;
    const group = svg("g", { class: strip.name }, svg("text", { class: "title", x: margin, y: y + 15 }, strip.title), shown.map((slot, i) => {
      const [left, top] = [margin + (i % columns) * slotWidth, first + Math.floor(i / columns) * rowHeight];
      if (!slot) return svg("text", { class: "soft", x: left + 12, y: top + 16 }, "…");
      places.set(`${strip.name} ${slot.pos}`, { x: left + slotWidth / 2, y: top });
      return drawSlot(slot, left, top, i % columns === columns - 1);
    }));
    y += titleHeight + arcRoom + Math.max(Math.ceil(shown.length / columns), 1) * rowHeight;
    return group;
  });
  const paths = arrows.flatMap(({ from, to, look }) => {
    const [a, b] = [from, to].map((place) => places.get(`${place.strip} ${place.pos}`));
    if (!a || !b || (look === "faint" && a.y !== b.y)) return [];
    const rise = 12 + Math.min(Math.abs(a.x - b.x) / 12, 16);
    const d = a.y === b.y ? `M${a.x + 4},${a.y}C${a.x + 8},${a.y - rise} ${b.x + 8},${b.y - rise} ${b.x + 12},${b.y}`
      : a.y < b.y ? `M${a.x},${a.y + slotHeight}L${b.x + 10},${b.y}` : `M${a.x + 10},${a.y}L${b.x + 10},${b.y + slotHeight}`;
    return svg("path", { class: `arrow ${look}`, d, "marker-end": "url(#memory-head)" });
  });
  return svg("svg", { class: "memory", width: pixels, height: (y + margin) * zoom, viewBox: `0 0 ${width} ${y + margin}`, role: "img", "aria-label": "Memory, as the sentence above describes it" },
    arrowhead("memory-head"), paths.filter((path) => path.classList.contains("faint")), groups, paths.filter((path) => !path.classList.contains("faint")));
}

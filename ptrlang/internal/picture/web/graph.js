// Draws a graph of objects, with an arrow for each address.

import { arrowhead, count, html, number, shorten, svg } from "./dom.js";
import { collapsedCells, layOut } from "./layout.js";

/** @import { Graph } from "./types.d.ts" */
/** @import { Box } from "./layout.js" */

const [rowHeight, labelHeight, boxHeight, margin, leastScale] = [70, 18, 24, 8, 0.55];

/** @param {Box} box */
const top = (box) => box.row * rowHeight + labelHeight;

/** The middle of a cell, or of the last that is shown. @param {Box} box @param {number} i */
function middle(box, i) {
  const last = Math.min(i, box.cells.length - 1);
  return box.x + (last < 0 ? box.width : box.edges[last] + box.edges[last + 1]) / 2;
}

/**
 * Fills a container with a graph, which it shrinks somewhat to fit.
 * @param {HTMLElement} container @param {Graph} graph
 * @param {Set<number>} expanded  the ids of the long objects that show all their cells; clicks change it
 * @param {number} height  to fit in
 */
export function drawGraph(container, graph, expanded, height = Infinity) {
  const boxes = layOut(graph, expanded, container.clientWidth);
  const width = Math.max(0, ...boxes.map((box) => box.x + Math.max(box.width, box.names.length * 7 + 40))) + 2 * margin;
  const tall = (Math.max(-1, ...boxes.map((box) => box.row)) + 1) * rowHeight + margin;
  const scale = Math.max(Math.min(1.3, container.clientWidth / width, height / tall), leastScale);
  /** @param {number} id */
  const toggle = (id) => {
    if (!expanded.delete(id)) expanded.add(id);
    drawGraph(container, graph, expanded, height);
    const button = container.querySelector(`[data-id="${id}"] .more`);
    if (button instanceof SVGElement) button.focus();
  };
  const { arrows, unrouted } = route(boxes);
  const cells = graph.objects.reduce((sum, object) => sum + object.len, 0);
  container.replaceChildren(
    html("div", { class: "graph" }, svg("svg",
      { width: Math.floor(width * scale), height: Math.floor(tall * scale), viewBox: `${-margin} 0 ${width} ${tall}`, role: "group", "aria-label": "The reachable objects" },
      arrowhead("graph-head"), arrows, boxes.map((box) => drawBox(box, toggle)))),
    html("p", { class: "note" },
      graph.cut ? "The graph is summarised: it has only the objects nearest the roots."
        : `All that is reachable: ${count(graph.objects.length, "object")}, ${count(cells, "cell")}.`,
      unrouted ? " Where an arrow would cross a box, follow the id." : ""));
}

/** @param {Box} box @param {(id: number) => void} toggle */
function drawBox(box, toggle) {
  const { id, len } = box.object;
  const y = top(box);
  /** @param {number} left @param {number} right @param {string} text */
  const cell = (left, right, text) => [
    svg("rect", { x: box.x + left, y, width: right - left, height: boxHeight }),
    svg("text", { x: box.x + (left + right) / 2, y: y + 17, "text-anchor": "middle" }, shorten(text, 10), svg("title", {}, text)),
  ];
  let more = null;
  if (len > collapsedCells) {
    const isOpen = box.cells.length > collapsedCells;
    more = svg("g", { class: "more", role: "button", tabindex: 0, "aria-expanded": String(isOpen), "aria-label": `Object ${id} has ${count(len, "cell")}` },
      cell(box.edges[box.cells.length], box.width, isOpen ? "less" : len > 999 ? "more" : `+${number(len - collapsedCells)}`));
    more.addEventListener("click", () => toggle(id));
    more.addEventListener("keydown", (event) => { if (event.key === "Enter" || event.key === " ") toggle(id); });
  }
  return svg("g", { class: "object", "data-id": id },
    svg("text", { class: "small", x: box.x, y: y - 4 },
      box.names ? svg("tspan", { class: "variable" }, `${shorten(box.names, 24)} ↓ `) : null, svg("tspan", { class: "id soft" }, `&${id}`)),
    len === 0 ? cell(0, box.width, "") : box.cells.flatMap((c, i) => cell(box.edges[i], box.edges[i + 1], c.text)), more);
}

/**
 * Returns the arrows. One that is not an edge of the layout runs along the gap below its row, if it has a
 * clear way; those that have not are counted.
 * @param {Box[]} boxes
 */
function route(boxes) {
  /** @type {{y: number, left: number, right: number}[]} */
  const lanes = [];
  /** @type {(box: Box, x: number, target: Box, toX: number) => string | null} */
  const detour = (box, x, target, toX) => {
    const [low, high] = target.row > box.row ? [box.row + 1, target.row - 1] : [target.row + 1, box.row];
    const [left, right] = [Math.min(x, toX), Math.max(x, toX)];
    const y = [9, 14, 19, 24].map((dy) => top(box) + boxHeight + dy)
      .find((level) => !lanes.some((lane) => lane.y === level && lane.left < right && left < lane.right));
    if (!y || boxes.some((b) => low <= b.row && b.row <= high && b.x - 3 < toX && toX < b.x + b.width + 3)) return null;
    lanes.push({ y, left, right });
    return `M${x},${top(box) + boxHeight}V${y}H${toX}V${top(target) + (target.row > box.row ? 0 : boxHeight)}`;
  };
  const paths = boxes.flatMap((box) => box.cells.flatMap((cell, i) => {
    const target = boxes.find((b) => b.object.id === cell.target);
    if (!target) return [];
    const [x, toX] = [middle(box, i), middle(target, cell.offset)];
    if (target === box.next && box.edges[i + 1] === box.width) return `M${box.x + box.width},${top(box) + boxHeight / 2}H${target.x}`;
    if (target.row === box.row + 1) return `M${x},${top(box) + boxHeight}L${target.x + target.width - 6},${top(target)}`;
    return [detour(box, x + 4, target, toX - 5) ?? detour(box, x + 4, target, target.x + 3) ?? detour(box, x + 4, target, target.x + target.width - 3)];
  }));
  const arrows = paths.flatMap((d) => (d ? svg("path", { class: "arrow", d, "marker-end": "url(#graph-head)" }) : []));
  return { arrows, unrouted: paths.length - arrows.length };
}

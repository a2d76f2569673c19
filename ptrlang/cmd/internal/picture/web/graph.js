// Draws a heap's objects as boxes, with an arrow for each address. A box is a label above
// a row of cells.

import { drawArrow, route } from "./arrows.js";
import { count, number, shorten, svg } from "./dom.js";
import { charWidth, drawValue } from "./figure.js";
import { layOut } from "./layout.js";

/** @import { Link, Port } from "./arrows.js" */
/** @import { Node } from "./layout.js" */
/** @import { Cell, Figure, Graph, HeapObject } from "./types.d.ts" */

/**
 * @typedef {object} Contents
 * @property {HeapObject} object
 * @property {string} names  of the roots that refer to it
 * @property {{cell: Cell, left: number, right: number}[]} cells
 * @property {boolean} isCut  whether the last of them stands for the rest
 *
 * @typedef {Node & Contents} Box
 */

const lineHeight = 17;
const cellHeight = 24;
const margin = 10; // at each side, where arrows can always pass
const maxText = 10;

/** @param {Graph} graph @param {number} width @returns {Figure} */
export function planGraph(graph, width) {
  const { heap } = graph;
  const room = width - 2 * margin;
  const boxes = heap.objects.filter((o) => o.inGraph).map((o) => newBox(graph, o, room));
  const byID = new Map(boxes.map((box) => [box.object.id, box]));
  /** @param {Cell} cell */
  const targetOf = (cell) => byID.get(cell.target ?? 0) ?? [];
  for (const box of boxes) {
    // Garbage must not pull a live object out of its place.
    const targets = Object.values(box.object.cells).flatMap(targetOf);
    box.targets = [...new Set(targets.filter((target) => target.object.live === box.object.live))];
  }

  // No root leads to garbage, so the top of a dead tree is taken to be what holds most.
  const others = boxes.toSorted((a, b) => b.targets.length - a.targets.length);
  const rootsFirst = [...new Set([...heap.roots.flatMap(targetOf), ...others])];
  const { rows: rowCount, wraps } = layOut(rootsFirst, room);
  for (const box of boxes) box.x += margin;

  const labelHeight = lineHeight * (graph.detail ? 2 : 1);
  const height = labelHeight + cellHeight;
  const rows = Array.from({ length: rowCount }, (_, row) => ({
    height,
    gap: row ? 22 : 4,
    boxes: boxes
      .filter((box) => box.row === row)
      .map(({ x, width: w }) => ({ left: x, right: x + w })),
  }));

  const edges = boxes.flatMap((box) =>
    box.cells.flatMap(({ cell, left, right }, offset) => {
      const target = byID.get(cell.target ?? 0);
      if (!target) return [];
      const isFar = Math.abs(target.row - box.row) > 2 && target.parent !== box;
      const look = graph.arrowLook?.(box.object, offset) || (isFar ? "far" : "");
      const isStraight = right === box.width && isRightNeighbour(box, target, boxes);
      return { box, target, x: box.x + (left + right) / 2, look, isStraight };
    }),
  );
  const links = edges.filter((edge) => !edge.isStraight).map((edge) => link(edge, height));
  const arrows = route(rows, links, width, 11);

  const draw = () => [
    ...boxes.map((box) => drawBox(graph, box, arrows.tops[box.row], labelHeight)),
    ...arrows.draw(),
    ...edges
      .filter((edge) => edge.isStraight)
      .map(({ box, target, look }) => {
        const y = arrows.tops[box.row] + labelHeight + cellHeight / 2;
        return drawArrow(
          [
            [box.x + box.width, y],
            [target.x, y],
          ],
          look,
        );
      }),
  ];
  const total = heap.live.objects + heap.garbage.objects;
  const note = [
    total === 0 ? "There are no objects." : "",
    boxes.length < total ? `The graph shows ${boxes.length} of ${count(total, "object")}.` : "",
    heap.moreRoots ? `It leaves out the names of ${count(heap.moreRoots, "more root")}.` : "",
    arrows.unrouted
      ? `There is no room for ${count(arrows.unrouted, "arrow")}: follow the ids.`
      : "",
  ]
    .join(" ")
    .trim();
  const crowding = Number(wraps) + arrows.unrouted + boxes.filter((box) => box.isCut).length;
  return { look: "graph", label: "The objects", height: arrows.height, crowding, draw, note };
}

/**
 * Sizes a box, with as many cells as there is room for.
 * @param {Graph} graph
 * @param {HeapObject} object
 * @param {number} room
 * @returns {Box}
 */
function newBox({ heap, detail }, object, room) {
  const roots = heap.roots.filter((root) => root.target === object.id);
  const names = shorten([...new Set(roots.map((root) => root.name))].join(" "), 22);
  // A mark may come and go, so there is always room for one.
  const label = `${heap.sigil}${object.id}✗${names && ` ${names}`}`;
  const labelWidth =
    Math.max(label.length, detail?.room ?? 0, detail?.text(object).length ?? 0) * charWidth.small +
    8;

  /** @param {Cell} cell */
  const widthOf = (cell) =>
    Math.max(Math.min(cell.text.length, maxText) * charWidth.value + 10, 20);
  /** @param {number} shown */
  const rest = (shown) => ({ text: `+${number(object.len - shown)}` });
  /** @type {Cell[]} */
  const shown = [];
  let natural = 0;
  let isCut = false;
  while (shown.length < object.len && !isCut) {
    const cell = object.cells[shown.length];
    const reserve = shown.length + 1 < object.len ? widthOf(rest(shown.length + 1)) : 0;
    isCut = !cell || natural + widthOf(cell) + reserve > room;
    shown.push(isCut ? rest(shown.length) : cell);
    natural += widthOf(shown[shown.length - 1]);
  }

  const width = Math.ceil(Math.max(natural, labelWidth));
  let edge = 0;
  const cells = shown.map((cell, i) => {
    const left = edge;
    edge = i === shown.length - 1 ? width : left + Math.round((widthOf(cell) * width) / natural);
    return { cell, left, right: edge };
  });
  return { object, names, cells, isCut, width, kind: object.len, targets: [], x: 0, row: 0 };
}

/** @param {Box} box @param {Box} target @param {Box[]} boxes */
function isRightNeighbour(box, target, boxes) {
  const isBetween = (/** @type {Box} */ b) => b.row === box.row && box.x < b.x && b.x < target.x;
  return target.row === box.row && target.x > box.x && !boxes.some(isBetween);
}

/**
 * Picks the ends of an arrow from x in a box. It leaves and arrives on the sides that face
 * each other, and between boxes of one row it runs below them.
 * @param {{box: Box, target: Box, x: number, look: string}} edge @param {number} height  of a box
 * @returns {Link}
 */
function link({ box, target, x, look }, height) {
  /** @type {(b: Box, at: number, side: Port["side"]) => Port} */
  const port = (b, at, side) => ({ row: b.row, x: at, side, y: side === "top" ? 0 : height });
  const middle = target.x + target.width / 2;
  if (target.row > box.row) {
    const isAbove = target.x + 6 < x && x < target.x + target.width - 6;
    return { from: port(box, x, "bottom"), to: port(target, isAbove ? x : middle, "top"), look };
  }
  // From afar, the way is likely to be between the target's children.
  const seam = target.row < box.row - 1 && target.cells[target.cells.length >> 1]?.left;
  const corner = x < middle ? 4 : target.width - 4;
  const aside = x < box.x + box.width / 2 ? x - 6 : x + 6; // of any arrow that arrives there
  const from = target.row < box.row ? port(box, aside, "top") : port(box, x, "bottom");
  return { from, to: port(target, target.x + (seam || corner), "bottom"), look };
}

/** @param {Graph} graph @param {Box} box @param {number} y @param {number} labelHeight */
function drawBox(graph, { object, names, cells, x, width }, y, labelHeight) {
  const { look, mark = "", current } = graph.style(object);
  const cellTop = y + labelHeight;
  return svg(
    "g",
    { class: `object ${look}${current ? " current" : ""}`, "data-id": object.id },
    svg("rect", { class: "band", x, y, width, height: labelHeight }),
    svg(
      "text",
      { class: "label small", x: x + 5, y: y + 13 },
      svg("tspan", { class: "id" }, `${graph.heap.sigil}${object.id}${mark}`),
      names ? svg("tspan", { class: "variable" }, ` ${names}`) : null,
    ),
    graph.detail
      ? svg(
          "text",
          { class: "detail small", x: x + 5, y: y + 13 + lineHeight },
          graph.detail.text(object),
        )
      : null,
    cells.flatMap(({ cell, left, right }) => [
      svg("rect", { x: x + left, y: cellTop, width: right - left, height: cellHeight }),
      drawValue(cell.text, x + (left + right) / 2, cellTop, maxText),
    ]),
    svg("rect", { class: "outline", x, y, width, height: labelHeight + cellHeight }),
  );
}

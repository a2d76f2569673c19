// Places the objects of a graph on rows, so that a tree looks like a tree and a list like a list.

/** @import { Graph, GraphObject, Cell } from "./types.d.ts" */

/**
 * A box is an object in place. The edges from a box to its next and its children never cross another.
 * @typedef {object} Box
 * @property {GraphObject} object
 * @property {Cell[]} cells  those that are shown
 * @property {number[]} edges  the left edge of each, and then the right edge of the last, from x
 * @property {number} width
 * @property {string} names  the roots that refer to it
 * @property {number} x
 * @property {number} row
 * @property {number} depth
 * @property {Box | null} parent
 * @property {Box | null} next  to its right, as in a list
 * @property {Box[]} children  on the row below
 */

export const collapsedCells = 8;
export const charWidth = 7.9;
const [siblingGap, listGap, toggleWidth] = [8, 24, 44];

/**
 * Returns the boxes that the roots lead to, through the cells that are shown.
 * @param {Graph} graph @param {Set<number>} expanded  ids @param {number} width  at which to start a new band of rows
 */
export function layOut(graph, expanded, width) {
  const all = new Map(graph.objects.map((object) => [object.id, newBox(object, graph, expanded)]));
  const boxes = topologicalOrder(graph, all);
  adopt(boxes, all);
  let [x, row, nextBand] = [0, 0, 0];
  for (const top of boxes.filter((box) => !box.parent).reverse()) {
    if (x > 0 && x + span(top) > width) [x, row] = [0, nextBand];
    nextBand = Math.max(nextBand, place(top, x, row) + 1);
    x += span(top) + listGap;
  }
  return boxes;
}

/** @param {GraphObject} object @param {Graph} graph @param {Set<number>} expanded @returns {Box} */
function newBox(object, graph, expanded) {
  const cells = expanded.has(object.id) ? object.cells : object.cells.slice(0, collapsedCells);
  const edges = [0];
  for (const cell of cells) edges.push(edges[edges.length - 1] + Math.max(24, Math.min(cell.text.length, 10) * charWidth + 6));
  const width = Math.max(edges[cells.length] + (object.len > collapsedCells ? toggleWidth : 0), 12);
  const names = graph.roots.filter((root) => root.target === object.id)
    .map((root) => root.name + (root.offset ? `→[${root.offset}]` : "")).join(" ");
  return { object, cells, edges, width, names, x: 0, row: 0, depth: 0, parent: null, next: null, children: [] };
}

/** @param {Box} box @param {Map<number, Box>} all */
const targets = (box, all) => [...new Set(box.cells.flatMap((cell) => all.get(cell.target) ?? []))];

/** Puts each box before those that it refers to, but for one edge of each cycle. @param {Graph} graph @param {Map<number, Box>} all */
function topologicalOrder(graph, all) {
  /** @type {Box[]} */
  const order = [];
  const seen = new Set();
  /** @param {Box | undefined} box */
  const visit = (box) => {
    if (!box || seen.has(box)) return;
    seen.add(box);
    targets(box, all).forEach(visit);
    order.unshift(box);
  };
  for (const root of graph.roots) visit(all.get(root.target));
  return order;
}

/**
 * Gives each box the parent that is furthest from the roots, so that a short cut into a structure does not
 * break it up. A lone child of its parent's size is taken for the next node of a list.
 * @param {Box[]} boxes @param {Map<number, Box>} all
 */
function adopt(boxes, all) {
  for (const [i, box] of boxes.entries()) {
    for (const target of targets(box, all)) {
      if (boxes.indexOf(target) > i && target.depth <= box.depth) [target.parent, target.depth] = [box, box.depth + 1];
    }
  }
  for (const box of boxes) {
    const children = targets(box, all).filter((target) => target.parent === box);
    const alike = children.filter((child) => child.object.len === box.object.len);
    const isFork = targets(box, all).filter((target) => target.depth > box.depth && target.object.len === box.object.len).length > 1;
    box.next = alike.length === 1 && !isFork ? alike[0] : null;
    box.children = children.filter((child) => child !== box.next);
  }
}

/** The width of a box with its label. @param {Box} box */
const ownSpan = (box) => Math.max(box.width, (String(box.object.id).length + 1 + (box.names ? Math.min(box.names.length, 24) + 3 : 0)) * 6.7);

/** @param {Box} box @returns {number} */
const childrenSpan = (box) => box.children.reduce((sum, child) => sum + span(child) + siblingGap, -siblingGap);

/** The width of a box with all that hangs from it. @param {Box} box @returns {number} */
const span = (box) => Math.max(ownSpan(box), childrenSpan(box)) + (box.next ? listGap + span(box.next) : 0);

/** Returns the last row that it uses. @param {Box} box @param {number} x @param {number} row @returns {number} */
function place(box, x, row) {
  const below = childrenSpan(box);
  const width = Math.max(ownSpan(box), below);
  [box.x, box.row] = [x + (width - ownSpan(box)) / 2, row];
  let [left, last] = [x + (width - below) / 2, row];
  for (const child of box.children) {
    last = Math.max(last, place(child, left, row + 1));
    left += span(child) + siblingGap;
  }
  return box.next ? Math.max(last, place(box.next, x + width + listGap, row)) : last;
}

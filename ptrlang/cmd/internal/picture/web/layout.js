// Places the boxes of a graph on rows, so that a tree looks like a tree and a list like a
// list. What is too wide goes on in the rows below.

/**
 * @typedef {object} Node
 * @property {number} width
 * @property {number} kind  nodes of one kind may form a list
 * @property {Node[]} targets
 * @property {number} x  set by layOut, like the rest
 * @property {number} row
 * @property {Node} [parent]  the node that it hangs from, or follows
 *
 * @typedef {object} Shape  Some nodes that are in place, from the top left corner.
 * @property {Node[]} nodes
 * @property {number} width
 * @property {number} rows
 */

const siblingGaps = { roomy: 36, tight: 6 };
const listGap = 26;

/**
 * Sets each node's place, and returns the number of rows, and whether any has wrapped.
 * @param {Node[]} nodes  those that should come first, first @param {number} width
 */
export function layOut(nodes, width) {
  const trees = findTrees(nodes);
  const roomy = place(trees, width, siblingGaps.roomy);
  return roomy.wraps ? place(trees, width, siblingGaps.tight) : roomy;
}

/** @param {ReturnType<typeof findTrees>} trees @param {number} width @param {number} siblingGap */
function place({ tops, next, children }, width, siblingGap) {
  let wraps = false;

  /** Sets shapes side by side, like words. @type {(shapes: Shape[], gap: number) => Shape} */
  const flow = (shapes, gap) => {
    /** @type {Shape} */
    const whole = { nodes: shapes.flatMap((shape) => shape.nodes), width: 0, rows: 0 };
    let x = 0;
    let row = 0;
    for (const shape of shapes) {
      if (x > 0 && x + shape.width > width) {
        x = 0;
        row = whole.rows;
        wraps = true;
      }
      shift(shape, x, row);
      whole.width = Math.max(whole.width, x + shape.width);
      whole.rows = Math.max(whole.rows, row + shape.rows);
      x += shape.width + gap;
    }
    return whole;
  };

  /** A node above all that hangs from it. @param {Node} node @returns {Shape} */
  const tree = (node) => {
    const below = flow((children.get(node) ?? []).map(list), siblingGap);
    const span = Math.max(node.width, below.width);
    shift(below, Math.round((span - below.width) / 2), 1);
    node.x = Math.round((span - node.width) / 2);
    node.row = 0;
    return { nodes: [node, ...below.nodes], width: span, rows: below.rows + 1 };
  };

  /** A node with those that follow it. @param {Node} first @returns {Shape} */
  const list = (first) => {
    const trees = [];
    for (let /** @type {Node | undefined} */ node = first; node; node = next.get(node)) {
      trees.push(tree(node));
    }
    return flow(trees, listGap);
  };

  const { rows } = flow(tops.map(list), listGap);
  return { rows, wraps };
}

/** @param {Shape} shape @param {number} x @param {number} rows */
function shift(shape, x, rows) {
  for (const node of shape.nodes) {
    node.x += x;
    node.row += rows;
  }
}

/**
 * Puts each node before those that it refers to, but for one edge of each cycle.
 * @param {Node[]} nodes
 */
function topologicalOrder(nodes) {
  /** @type {Node[]} */
  const order = [];
  const seen = new Set();
  /** @param {Node} node */
  const visit = (node) => {
    if (seen.has(node)) return;
    seen.add(node);
    node.targets.forEach(visit);
    order.unshift(node);
  };
  nodes.forEach(visit);
  return order;
}

/**
 * Gives each node the parent that is furthest from the roots, so that a short cut into a
 * structure does not break it up. A child of its parent's kind is the next node of a list,
 * unless ways fork at either of them, or join at the child.
 * @param {Node[]} nodes
 */
function findTrees(nodes) {
  const order = topologicalOrder(nodes);
  /** @type {Map<Node, number>} */
  const depths = new Map();
  /** @param {Node} node */
  const depth = (node) => depths.get(node) ?? 0;
  for (const [i, node] of order.entries()) {
    for (const target of node.targets) {
      if (order.indexOf(target) <= i || depth(target) > depth(node)) continue;
      target.parent = node;
      depths.set(target, depth(node) + 1);
    }
  }

  /** Returns the targets that lead on to more of a node's kind. @param {Node} node */
  const waysFrom = (node) =>
    node.targets.filter(
      (target) =>
        depth(target) > depth(node) &&
        [target, ...target.targets].some(({ kind }) => kind === node.kind),
    );

  /** @param {Node} node @param {Node} way  the only one from it */
  const isNext = (node, way) => {
    const joins = order.some(
      (other) =>
        other !== node &&
        other.parent &&
        depth(other) === depth(node) &&
        other.targets.includes(way),
    );
    return way.kind === node.kind && way.parent === node && !joins && waysFrom(way).length <= 1;
  };

  /** @type {Map<Node, Node>} */
  const next = new Map();
  /** @type {Map<Node, Node[]>} */
  const children = new Map();
  for (const node of order) {
    const ways = waysFrom(node);
    if (ways.length === 1 && isNext(node, ways[0])) next.set(node, ways[0]);
    children.set(
      node,
      node.targets.filter((t) => t.parent === node && t !== next.get(node)),
    );
  }
  return { tops: nodes.filter((node) => !node.parent), next, children };
}

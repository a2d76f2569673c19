// Shows a heap between two steps: its totals, its space cell by cell, and its graph.

import { accountDetail, ledgerNote } from "./accounts.js";
import {
  blueBlock,
  freeBlocks,
  headedBlock,
  headerNote,
  holeBlock,
  objectBlock,
} from "./blocks.js";
import { count, html, number, svg } from "./dom.js";
import { drawFigures, drawLegend, graphHeading } from "./figure.js";
import { planGraph } from "./graph.js";
import { planMemory } from "./memory.js";

/** @import { Graph, Heap, HeapObject, Key, Memory, Style } from "./types.d.ts" */

const foldedRows = 4;
let isUnfolded = false;

/** @param {HeapObject} object @returns {Style} */
function styleOf({ live, old }) {
  if (!live) return { look: "garbage", mark: "✗", word: "garbage" };
  return { look: "live", word: old ? "old" : undefined };
}

/**
 * @param {HTMLElement} container @param {Heap} heap
 * @param {number} height  the pixels that it should keep to, if it can
 */
export function drawHeap(container, heap, height) {
  const space = html("div", { class: "space" });
  const objects = html("div", { class: "objects" });
  container.replaceChildren(
    html(
      "div",
      { class: "totals" },
      html("b", {}, `Heap of ${count(heap.limit, heap.unit)}`),
      drawLegend(totals(heap)),
    ),
    drawOverview(heap),
    space,
    html(
      "p",
      { class: "note" },
      heap.header ? headerNote : null,
      heap.ledger ? ledgerNote(heap) : null,
    ),
    graphHeading(),
    objects,
  );

  const memory = memoryOf(heap);
  /** @type {Graph} */
  const graph = {
    heap,
    style: styleOf,
    arrowLook: (object) => (object.live ? "" : "dead"),
    detail: heap.ledger ? accountDetail((object) => object.account) : undefined,
  };
  const [{ crowding }] = drawFigures(
    [
      [space, (width) => planMemory(memory, width)],
      [objects, (width) => planGraph(graph, width)],
    ],
    height - container.offsetHeight - 8,
  );

  if (crowding <= 1 && !isUnfolded) return;
  const button = html("button", { class: "fold" }, isUnfolded ? "Fewer rows" : "More rows");
  button.addEventListener("click", () => {
    isUnfolded = !isUnfolded;
    drawHeap(container, heap, height);
    container.querySelector("button")?.focus();
  });
  container.firstElementChild?.append(button);
}

/** @param {Heap} heap @returns {Key[]} */
function totals({ live, garbage, limit }) {
  /** @type {(amount: Heap["live"], what: string) => string} */
  const describe = ({ size, objects }, what) =>
    `${number(size)} ${what}${objects ? `, in ${count(objects, "object")}` : ""}`;
  return [
    ["live", describe(live, "live")],
    ["garbage", describe(garbage, "garbage ✗")],
    ["free", `${number(limit - live.size - garbage.size)} free`],
  ];
}

/** Draws the whole space as a bar, however large it is. @param {Heap} heap */
function drawOverview({ map: { width, live, garbage } }) {
  /** @type {(heights: number[], bases: number[]) => string} */
  const columns = (heights, bases) =>
    heights.map((h, x) => (h ? `M${x},${width - (bases[x] ?? 0)}h1v${-h}h-1z` : "")).join("");
  return svg(
    "svg",
    {
      class: "overview",
      viewBox: `0 0 ${Math.max(live.length, 1)} ${width}`,
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": "Where the live objects and the garbage lie in the whole space",
    },
    svg("path", { class: "live", d: columns(live, []) }),
    svg("path", { class: "garbage", d: columns(garbage, live) }),
  );
}

/** @param {Heap} heap @returns {Memory} */
function memoryOf(heap) {
  const objects = heap.objects.filter((object) => heap.header + object.len > 0);
  const blocks = heap.header
    ? [
        ...objects.map((o) => headedBlock(heap, o, "white", styleOf(o))),
        ...heap.gaps.map((gap) => blueBlock(gap, "free")),
      ]
    : [...objects.map((o) => objectBlock(heap, o, styleOf(o))), ...heap.gaps.map(holeBlock)];
  blocks.push(...freeBlocks(heap.top, heap.limit));

  const focus = [Math.max(0, ...objects.map((object) => object.pos))];
  const end = Math.max(heap.top, heap.limit);
  const rows = isUnfolded ? Infinity : foldedRows;
  return { strips: [{ name: "heap", title: "", blocks, focus, end, rows }], arrows: [] };
}

// Draws runs of memory, one above another. Each is wrapped into rows like text, with its
// blocks for words. A row has the blocks' labels, their cells, and the cells' positions.

import { route } from "./arrows.js";
import { svg } from "./dom.js";
import { charWidth, drawValue } from "./figure.js";

/** @import { Link, Row } from "./arrows.js" */
/** @import { Arrow, Block, Figure, Memory, Slot, Strip } from "./types.d.ts" */

/**
 * @typedef {object} Piece  The part of a block that is on one row.
 * @property {Block} block
 * @property {{slot: Slot, x: number, width: number}[]} slots
 * @property {number} x
 * @property {number} right
 * @property {number} row
 *
 * @typedef {{right: number, cellWidth: number}} Page  Where rows end, and a cell's least width.
 */

const labelHeight = 17;
const cellHeight = 24;
const lineHeight = 15;
const leastWidth = 30;
const pointerWidth = 39; // of a cell that may have a pointer's name beneath it
const maxText = 9;
const leftMargin = 2;
const rightMargin = 16; // where arrows can always pass
const laneRoom = 15; // kept for an arrow, so that the rows stay put when one comes
const narrow = 480; // a screen that keeps to fewer rows, so that every strip is in view

/**
 * @param {Memory} memory @param {number} width
 * @param {boolean} moves  whether a copy travels to its place
 * @returns {Figure}
 */
export function planMemory({ strips, arrows }, width, moves = false) {
  /** @type {Row[]} */
  const rows = [];
  const hasPointers = strips.some((strip) => strip.pointers);
  const page = { right: width - rightMargin, cellWidth: hasPointers ? pointerWidth : leastWidth };
  const laidOut = strips.map((strip) => {
    const titleRow = rows.length;
    const titleBox = { left: 0, right: strip.title.length * charWidth.value };
    if (strip.title)
      rows.push({ height: lineHeight, gap: titleRow ? laneRoom : 0, boxes: [titleBox] });

    const most = width < narrow && strips.length > 1 ? 2 : strip.rows;
    const pieces = choose(strip, page, most);
    const rowCount = countRows(pieces);
    for (const piece of pieces) piece.row += rows.length;
    for (let i = 0; i < rowCount; i++) {
      const right = pieces.findLast((piece) => piece.row === rows.length)?.right ?? 0;
      rows.push({
        height: labelHeight + cellHeight + lineHeight * (strip.pointers ? 2 : 1),
        gap: i === 0 && titleRow > 0 ? laneRoom : 4,
        boxes: [{ left: 0, right: strip.pointers ? page.right : right }],
      });
    }
    return { strip, titleRow, pieces, rowCount };
  });

  const allPieces = laidOut.flatMap(({ pieces }) => pieces);
  /** @param {Block} block */
  const firstPiece = (block) => allPieces.find((piece) => piece.block === block);
  const links = arrows.flatMap((arrow) => link(arrow, allPieces));
  const { tops, height, draw: drawArrows } = route(rows, links, width, 4);

  /** @param {Piece} piece */
  const drawMoving = (piece) => {
    const element = drawPiece(piece, tops[piece.row]);
    const copy = arrows.find((arrow) => arrow.look === "copy" && arrow.to === piece.block);
    const origin = copy && firstPiece(copy.from);
    if (origin && moves) moveFrom(element, origin.x - piece.x, tops[origin.row] - tops[piece.row]);
    return element;
  };
  const draw = () => [
    ...laidOut.map(({ strip, titleRow, pieces }) =>
      svg(
        "g",
        { class: strip.name },
        strip.title
          ? svg("text", { class: "title", x: leftMargin, y: tops[titleRow] + 12 }, strip.title)
          : null,
        pieces.map((piece) => drawPositions(piece, tops[piece.row], strip, width)),
        // What moves is drawn last, so that it passes over the rest.
        pieces
          .toSorted((a, b) => Number(!!a.block.current) - Number(!!b.block.current))
          .map(drawMoving),
      ),
    ),
    ...drawArrows(),
  ];
  const wraps = laidOut.some(({ rowCount }) => rowCount > 1);
  const omitted = strips.flatMap((strip) => strip.blocks).filter((block) => !firstPiece(block));
  const crowding = Number(wraps) + omitted.length;
  return { look: "memory", label: "The space, cell by cell", height, crowding, draw };
}

/** @param {Piece[]} pieces */
const countRows = (pieces) => (pieces.at(-1)?.row ?? -1) + 1;

/**
 * Lays out as many blocks as fit in some rows: those in focus, and then their nearest neighbours.
 * @param {Strip} strip @param {Page} page @param {number} rows
 */
function choose({ blocks, focus, end }, page, rows) {
  /** @param {Block} block */
  const distance = ({ pos, len }) =>
    Math.min(...focus.map((at) => Math.max(pos - at, at - (pos + Math.max(len, 1) - 1), 0)));
  const nearest = blocks.toSorted((a, b) => distance(a) - distance(b));
  /** @param {number} n */
  const layOut = (n) => flow(withOmissions(nearest.slice(0, n), end), page);

  let fitting = nearest.filter((block) => distance(block) === 0).length;
  let tooMany = nearest.length + 1;
  for (let n = nearest.length; fitting + 1 < tooMany; n = (fitting + tooMany) >> 1) {
    if (countRows(layOut(n)) <= rows) fitting = n;
    else tooMany = n;
  }
  return layOut(fitting);
}

/**
 * Puts blocks in order, with a mark wherever some are missing.
 * @param {Block[]} blocks
 * @param {number} end
 */
function withOmissions(blocks, end) {
  /** @type {(pos: number) => Block} */
  const omission = (pos) => ({
    pos,
    len: 0,
    name: "",
    look: "omitted",
    slots: [{ pos, text: "…", isRun: true }],
  });
  let next = 0;
  const all = blocks
    .toSorted((a, b) => a.pos - b.pos)
    .flatMap((block) => {
      const missing = block.pos > next ? [omission(next)] : [];
      next = block.pos + block.len;
      return [...missing, block];
    });
  return next < end ? [...all, omission(next)] : all;
}

/** @param {Block} block @param {number} least */
function slotWidths({ slots, name }, least) {
  const widths = slots.map(({ pos, text, isRun }) => {
    const textWidth = Math.min(text.length, isRun ? Infinity : maxText) * charWidth.value + 7;
    if (text === "…") return 24;
    return Math.ceil(Math.max(least, textWidth, String(pos).length * charWidth.small + 14));
  });
  const labelWidth = (name.length + 1) * charWidth.small + 8; // with room for a mark
  widths[0] += Math.max(Math.ceil(labelWidth) - sum(widths), 0);
  return widths;
}

/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/**
 * An object is split only if it is longer than a row.
 * @param {Block[]} blocks
 * @param {Page} page
 */
function flow(blocks, { right, cellWidth }) {
  /** @type {Piece[]} */
  const pieces = [];
  let x = leftMargin;
  let row = 0;
  for (const block of blocks) {
    const widths = slotWidths(block, cellWidth);
    for (const [i, slot] of block.slots.entries()) {
      const needed = i === 0 && block.name ? sum(widths) : widths[i];
      const breaks = x > leftMargin && x + needed > right;
      if (breaks) {
        x = leftMargin;
        row++;
      }
      if (i === 0 || breaks) pieces.push({ block, slots: [], x, right: x, row });
      const piece = pieces[pieces.length - 1];
      piece.slots.push({ slot, x, width: widths[i] });
      x += widths[i];
      piece.right = x;
    }
  }
  return pieces;
}

/** @param {Arrow} arrow @param {Piece[]} pieces @returns {Link[]} */
function link({ from, to, look }, pieces) {
  const origin = from.slots[look === "link" ? 1 : 0];
  const [start] = pieces.flatMap(({ row, slots }) =>
    slots.filter(({ slot }) => slot === origin).map(({ x }) => ({ row, x: x + 4 })),
  );
  const target = pieces.find((piece) => piece.block === to);
  if (!start || !target) return [];
  return [
    {
      from: { ...start, side: "bottom", y: labelHeight + cellHeight },
      to: { row: target.row, x: target.x + 18, side: "top", y: 0 },
      look,
    },
  ];
}

/** @param {SVGElement} element @param {number} dx @param {number} dy */
function moveFrom(element, dx, dy) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const start = { transform: `translate(${dx}px, ${dy}px)` };
  element.animate([start, { transform: "none" }], { duration: 450, easing: "ease-in-out" });
}

/** @param {Piece} piece @param {number} y */
function drawPiece({ block, slots, x, right }, y) {
  const { name, look, mark = "", word, current } = block;
  const width = right - x;
  const cellTop = y + labelHeight;
  const isFirst = slots[0].slot === block.slots[0];
  const labels = [word ? `${name}${mark} ${word}` : "", `${name}${mark}`];
  const label = labels.find((text) => text && text.length * charWidth.small + 6 <= width);

  return svg(
    "g",
    { class: `block ${look}${current ? " current" : ""}` },
    name ? svg("rect", { class: "band", x, y, width, height: labelHeight }) : null,
    name && isFirst
      ? svg("text", { class: "label small", x: x + 4, y: y + 13 }, label ?? "")
      : null,
    slots.map(({ slot, x: left, width: w }) =>
      svg(
        "g",
        { class: `slot ${slot.look ?? ""}`, "data-pos": slot.isRun ? "" : slot.pos },
        svg("rect", { x: left, y: cellTop, width: w, height: cellHeight }),
        slot.text
          ? drawValue(slot.text, left + w / 2, cellTop, slot.isRun ? Infinity : maxText)
          : null,
      ),
    ),
    name ? svg("rect", { class: "outline", x, y, width, height: labelHeight + cellHeight }) : null,
  );
}

/**
 * Numbers the cells, and draws the pointers to them.
 * @param {Piece} piece
 * @param {number} y
 * @param {Strip} strip
 * @param {number} width
 */
function drawPositions({ slots }, y, { pointers = {} }, width) {
  const baseline = y + labelHeight + cellHeight + 13;
  return svg(
    "g",
    {},
    slots.flatMap(({ slot, x, width: w }) => {
      if (slot.text === "…") return [];
      const position = svg(
        "text",
        { class: "position small", x: x + w / 2, y: baseline },
        String(slot.pos),
      );
      const names = Object.keys(pointers).filter((name) => pointers[name] === slot.pos);
      if (names.length === 0) return position;

      const text = names.join(", ");
      const turns =
        x + 2 + (text.length + 1) * charWidth.small > width - rightMargin && names.length > 1;
      return [
        position,
        svg(
          "text",
          {
            class: `pointer small ${names.map((name) => `at-${name}`).join(" ")}`,
            x: turns ? x + w - 2 : x + 2,
            y: baseline + lineHeight,
            "text-anchor": turns ? "end" : "start",
            "data-at": slot.pos,
          },
          turns ? `${text}▲` : `▲${text}`,
        ),
      ];
    }),
  );
}

// Finds ways for arrows among rows of boxes, so that no arrow crosses a box or its text.
//
// Above each row, and below the last, is an empty channel. An arrow runs sideways only in
// a channel, on a lane of its own, and the channel grows to hold its lanes. To pass a row,
// an arrow goes straight through a gap in it.

import { svg } from "./dom.js";

/**
 * @typedef {object} Row
 * @property {number} height
 * @property {number} gap  the least height of the channel above it
 * @property {{left: number, right: number}[]} boxes
 *
 * @typedef {object} Port  An end of an arrow, on the top or bottom edge of a box.
 * @property {number} row
 * @property {number} x
 * @property {number} y  from the top of the row
 * @property {"top" | "bottom"} side
 *
 * @typedef {{from: Port, to: Port, look: string}} Link
 *
 * @typedef {object} Run  The part of an arrow that lies in one channel.
 * @property {number} channel
 * @property {number} start
 * @property {number} end
 * @property {number} lane
 * @property {string} bound  for which port; arrows to the same one may share a way
 */

const lanePitch = 7;
const maxLanes = 8;
const headRoom = 11;
const clearance = 5;
const cornerRadius = 5;

/** @param {Port} port */
const channelOf = (port) => port.row + (port.side === "bottom" ? 1 : 0);

/** @param {Run} a @param {Run} b */
function collide(a, b) {
  const left = Math.max(Math.min(a.start, a.end), Math.min(b.start, b.end));
  const right = Math.min(Math.max(a.start, a.end), Math.max(b.start, b.end));
  return a.bound !== b.bound && left < right + clearance;
}

/**
 * Returns the top of each row, the height of them all, and the arrows. A link that finds no
 * clear way is left out, and counted.
 * @param {Row[]} rows @param {Link[]} links @param {number} width
 * @param {number} lead  the room between a row and the first lane below it
 */
export function route(rows, links, width, lead) {
  const obstacles = rows.map((row) => row.boxes.map((box) => ({ ...box, bound: "" })));
  /** @type {Run[][]} */
  const channels = Array.from({ length: rows.length + 1 }, () => []);

  /** @param {Link} link */
  const rowsPassed = (link) => Math.abs(channelOf(link.from) - channelOf(link.to));
  const routed = links
    .toSorted((a, b) => rowsPassed(a) - rowsPassed(b))
    .flatMap((link) => {
      const runs = findWay(link, obstacles, width);
      /** @param {Run} run */
      const fits = (run) => channels[run.channel].filter((r) => collide(r, run)).length < maxLanes;
      if (!runs?.every(fits)) return [];
      for (const [i, run] of runs.entries()) {
        if (run.start !== run.end) channels[run.channel].push(run);
        if (i === 0) continue;
        const passed = Math.min(run.channel, runs[i - 1].channel);
        obstacles[passed].push({ left: run.start, right: run.start, bound: run.bound });
      }
      return { link, runs };
    });

  /** @type {number[]} */
  const channelTops = [];
  /** @type {number[]} */
  const tops = [];
  let y = 0;
  for (const [i, runs] of channels.entries()) {
    const lanes = assignLanes(runs);
    channelTops.push(y);
    y += Math.max(rows[i]?.gap ?? 2, lanes && lead + (lanes - 1) * lanePitch + headRoom);
    tops.push(y);
    y += rows[i]?.height ?? 0;
  }

  const draw = () =>
    routed.map(({ link: { from, to, look }, runs }) => {
      const turns = runs
        .filter((run) => run.start !== run.end)
        .flatMap((run) => {
          const level = channelTops[run.channel] + lead + run.lane * lanePitch;
          return [
            [run.start, level],
            [run.end, level],
          ];
        });
      return drawArrow(
        [[from.x, tops[from.row] + from.y], ...turns, [to.x, tops[to.row] + to.y]],
        look,
      );
    });
  return { tops, height: y, unrouted: links.length - routed.length, draw };
}

/**
 * Returns a link's run in each channel on its way, or null if some row has no gap.
 * @param {Link} link @param {{left: number, right: number, bound: string}[][]} obstacles  by row
 * @param {number} width
 */
function findWay({ from, to, look }, obstacles, width) {
  const bound = `${to.row} ${to.x} ${to.side} ${look}`;
  const last = channelOf(to);
  const direction = Math.sign(last - channelOf(from));

  /**
   * Counts the rows that can be passed at x, from a channel on.
   * @type {(channel: number, x: number) => number}
   */
  const reach = (channel, x) => {
    let c = channel;
    for (; c !== last; c += direction) {
      const isBlocked = obstacles[Math.min(c, c + direction)].some(
        (box) => box.bound !== bound && box.left - clearance < x && x < box.right + clearance,
      );
      if (isBlocked) break;
    }
    return Math.abs(c - channel);
  };

  /** @type {Run[]} */
  const runs = [];
  let x = from.x;
  let channel = channelOf(from);
  while (channel !== last) {
    // Go as far as can be gone straight, and with that by the least detour.
    let best = { x, rows: 0, detour: Infinity };
    const grid = Array.from({ length: Math.floor((width - 1) / 3) }, (_, i) => 2 + 3 * i);
    for (const candidate of [x, to.x, ...grid]) {
      const rows = reach(channel, candidate);
      const detour = Math.abs(candidate - x) + Math.abs(candidate - to.x);
      if (rows > best.rows || (rows === best.rows && detour < best.detour - 1)) {
        best = { x: candidate, rows, detour };
      }
    }
    if (best.rows === 0) return null;
    for (let i = 0; i < best.rows; i++) {
      runs.push({ channel, start: x, end: best.x, lane: 0, bound });
      x = best.x;
      channel += direction;
    }
  }
  return [...runs, { channel, start: x, end: to.x, lane: 0, bound }];
}

/** Gives each run a lane, and returns how many that takes. @param {Run[]} runs */
function assignLanes(runs) {
  // Of arrows that fan out, the outermost turns first, so that they do not cross.
  /** @param {Run} run */
  const rank = (run) => (run.end > run.start ? -run.start : run.start);
  /** @type {Run[][]} */
  const lanes = [];
  for (const run of runs.toSorted((a, b) => rank(a) - rank(b))) {
    run.lane = lanes.findIndex((lane) => !lane.some((other) => collide(other, run)));
    if (run.lane < 0) run.lane = lanes.push([]) - 1;
    lanes[run.lane].push(run);
  }
  return lanes.length;
}

/**
 * Returns an arrow through points that differ only across or only down.
 * @param {number[][]} points @param {string} look
 */
export function drawArrow(points, look) {
  /** @type {(corner: number[], other: number[]) => number[]} */
  const towards = (corner, other) =>
    corner.map((start, axis) => {
      const half = (other[axis] - start) / 2;
      return start + Math.sign(half) * Math.min(Math.abs(half), cornerRadius);
    });
  const corners = points
    .slice(1, -1)
    .map(
      (corner, i) => `L${towards(corner, points[i])}Q${corner} ${towards(corner, points[i + 2])}`,
    );

  const [[fromX, fromY], [x, y]] = points.slice(-2);
  const angle = Math.round((Math.atan2(y - fromY, x - fromX) * 180) / Math.PI);
  return svg(
    "g",
    { class: `arrow ${look}` },
    svg("path", { class: "shaft", d: `M${points[0]}${corners.join("")}L${x},${y}` }),
    svg("circle", { cx: points[0][0], cy: points[0][1], r: 2.5 }),
    svg("polygon", {
      points: "0,0 -7,-4 -7,4",
      transform: `translate(${x},${y}) rotate(${angle})`,
    }),
  );
}

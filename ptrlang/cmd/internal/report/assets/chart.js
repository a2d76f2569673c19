// The chart of cells in use over the run.

import { count, number, svg } from "./dom.js";

/** @import { Bucket, Run } from "./report.d.ts" */

/**
 * Returns round numbers from 0 to at most max, about as many as wanted.
 * @param {number} max
 * @param {number} wanted
 */
function ticks(max, wanted) {
  const rough = Math.max(max / wanted, 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  return Array.from({ length: Math.floor(max / step) + 1 }, (_, i) => i * step);
}

/** @param {number} n */
const compact = (n) => n.toLocaleString("en-US", { notation: "compact" });

/** @param {Bucket} bucket */
const hasTooth = (bucket) => bucket.collections + bucket.settlings > 0;

/** Returns the extremes of each run of n buckets. @param {Bucket[]} buckets @param {number} n */
const extremes = (buckets, n) =>
  Array.from({ length: Math.ceil(buckets.length / n) }, (_, i) => {
    const run = buckets.slice(i * n, (i + 1) * n);
    return {
      first: i * n,
      low: Math.min(...run.map((b) => b.low)),
      high: Math.max(...run.map((b) => b.high)),
    };
  });

/** @param {HTMLElement} section @param {Run} run */
export function drawChart(
  section,
  { timeline: { width: span, buckets }, limit, steps, collections },
) {
  const [, plot, note] = section.children;
  const [width, height] = [Math.max(plot.clientWidth, 240), 200];
  const [left, right, top, bottom] = [48, width - 20, 24, height - 40];
  const peak = Math.max(...buckets.map((b) => b.high));
  const limitFits = limit <= 8 * Math.max(peak, 2);
  const ceiling = Math.max(limitFits ? limit : peak * 1.1, 1);
  /** @param {number} step */
  const x = (step) => left + ((right - left) * Math.min(step, steps)) / Math.max(steps, 1);
  /** @param {number} cells */
  const y = (cells) => bottom - ((bottom - top) * cells) / ceiling;

  // Teeth that are too close to tell apart would be a solid block, so only their tips are drawn.
  const isDense = buckets.filter(hasTooth).length > (right - left) / 10;
  let curves;
  if (isDense) {
    const runs = extremes(buckets, Math.ceil(buckets.length / 40));
    const [highs, lows] = [runs.map((r) => r.high), runs.map((r) => r.low)].map(
      (levels) =>
        `M${left},${y(levels[0])}${levels.map((level, i) => `H${x(runs[i].first * span)}V${y(level)}`).join("")}H${right}`,
    );
    curves = [svg("path", { class: "used", d: highs }), svg("path", { class: "floor", d: lows })];
  } else {
    // Within a bucket, use rises to its peak, falls at a collection or settling, and rises again.
    const strokes = buckets.map((b, i) => {
      const tooth = hasTooth(b) ? `V${y(b.high)}V${y(b.low)}` : "";
      return `H${x(i * span)}${tooth}V${y(b.last)}`;
    });
    const line = `M${left},${bottom}${strokes.join("")}H${right}`;
    curves = [
      svg("path", { class: "area", d: `${line}V${bottom}z` }),
      svg("path", { class: "used", d: line }),
      ...buckets.flatMap((b, i) =>
        b.collections === 0
          ? []
          : svg(
              "path",
              { class: "collection", d: `M${x(i * span)},${bottom + 3}l5,10h-10z` },
              svg(
                "title",
                {},
                `${count(b.collections, "collection")} at step ${number(i * span)}, ` +
                  `down to ${count(b.low, "cell")}`,
              ),
            ),
      ),
    ];
  }

  const settlings = buckets
    .map((b, i) => (b.settlings ? `M${x(i * span) - 1},${bottom - 4}H${x((i + 1) * span)}` : ""))
    .join("");

  plot.replaceChildren(
    svg(
      "svg",
      { width, height, role: "img", "aria-label": `Cells in use peak at ${peak}, of ${limit}` },
      ticks(ceiling, 4).flatMap((cells) => [
        svg("line", { class: "grid", x1: left, x2: right, y1: y(cells), y2: y(cells) }),
        svg(
          "text",
          { class: "soft", x: left - 8, y: y(cells) + 4, "text-anchor": "end" },
          compact(cells),
        ),
      ]),
      ticks(steps, width / 110).map((step) =>
        svg(
          "text",
          { class: "soft", x: x(step), y: height - 8, "text-anchor": "middle" },
          step ? compact(step) : "step 0",
        ),
      ),
      curves,
      settlings ? svg("path", { class: "settling", d: settlings }) : null,
      limitFits
        ? svg("line", { class: "limit", x1: left, x2: right, y1: y(limit), y2: y(limit) })
        : null,
      svg(
        "text",
        { class: "limit", x: right, y: top - 8, "text-anchor": "end" },
        `limit ${number(limit)}${limitFits ? "" : " ↑ far above"}`,
      ),
    ),
  );

  note.textContent =
    "Cells in use are live data plus garbage that has not been collected yet. " +
    (isDense
      ? `The ${number(collections)} collections${settlings ? ", and the settlings," : ""} ` +
        "are too many to draw: use swings between the lower line, just after one, and the upper."
      : collections
        ? "Each ▲ is a collection."
        : "This run never needed a collection.") +
    (settlings ? " The marks just above the axis are the ledger's settlings." : "") +
    (span > 1 && !isDense
      ? ` The run is summarised: each point covers ${number(span)} steps, ` +
        "and one ▲ may stand for several."
      : "");
}

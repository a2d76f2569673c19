// The chart of cells in use over the run.

// ticks returns round numbers from 0 to at most max, about `wanted` of them.
function ticks(max, wanted) {
  const rough = Math.max(max / wanted, 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  return Array.from({ length: Math.floor(max / step) + 1 }, (_, i) => i * step);
}

const compact = (n) => n.toLocaleString("en-US", { notation: "compact" });

function drawChart({ timeline: { width: span, buckets }, limit, steps, collections }) {
  const plot = $("#chart .plot");
  const [width, height] = [Math.max(plot.clientWidth, 240), 200];
  const [left, right, top, bottom] = [48, width - 20, 24, height - 40];
  const peak = Math.max(...buckets.map((b) => b.high));
  const limitFits = limit <= 8 * Math.max(peak, 2);
  const ceiling = Math.max(limitFits ? limit : peak * 1.1, 1);
  const x = (step) => left + ((right - left) * Math.min(step, steps)) / Math.max(steps, 1);
  const y = (cells) => bottom - ((bottom - top) * cells) / ceiling;

  // Within a bucket, use rises to its peak, falls if there is a collection, and rises again.
  const outline = buckets.map((b, i) =>
    `H${x(i * span)}` + (b.collections ? `V${y(b.high)}V${y(b.low)}` : "") + `V${y(b.last)}`).join("");
  const line = `M${left},${bottom}${outline}H${right}`;

  const marks = buckets.flatMap((b, i) => b.collections === 0 ? [] : svg("path",
    { class: "collection", d: `M${x(i * span)},${bottom + 3}l5,10h-10z` },
    svg("title", {}, `${count(b.collections, "collection")} at step ${number(i * span)}, down to ${count(b.low, "cell")}`)));

  plot.replaceChildren(svg("svg", { width, height, role: "img", "aria-label": `Cells in use peak at ${peak}, of ${limit}` },
    svg("path", { class: "area", d: `${line}V${bottom}z` }),
    ticks(ceiling, 4).flatMap((cells) => [
      svg("line", { class: "grid", x1: left, x2: right, y1: y(cells), y2: y(cells) }),
      svg("text", { class: "soft", x: left - 8, y: y(cells) + 4, "text-anchor": "end" }, compact(cells)),
    ]),
    ticks(steps, width / 110).map((step) =>
      svg("text", { class: "soft", x: x(step), y: height - 8, "text-anchor": "middle" }, step ? compact(step) : "step 0")),
    svg("path", { class: "used", d: line }),
    limitFits ? svg("line", { class: "limit", x1: left, x2: right, y1: y(limit), y2: y(limit) }) : null,
    svg("text", { class: "limit", x: right, y: top - 8, "text-anchor": "end" },
      `limit ${number(limit)}${limitFits ? "" : " ↑ far above"}`),
    marks));

  $("#chart .note").textContent = "Cells in use are live data plus garbage that has not been collected yet. " +
    (collections ? "Each ▲ is a collection." : "This run never needed a collection.") +
    (span > 1 ? ` The run is summarised: each point covers ${number(span)} steps, and one ▲ may stand for several.` : "");
}

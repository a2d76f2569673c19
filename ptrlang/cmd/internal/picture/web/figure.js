// Sizes drawings to the room that there is. They are laid out in units in which the least
// text is 12 pixels high, and are only ever enlarged: what does not fit is wrapped.

import { html, shorten, svg } from "./dom.js";

/** @import { Figure, Key } from "./types.d.ts" */

/** The widths of a character in the style sheet's two sizes of monospace. */
export const charWidth = { value: 8.5, small: 7.3 };

/** Returns how much larger than usual the page's own text is, as it is on a large screen. */
const pageZoom = () =>
  Math.max(parseFloat(getComputedStyle(document.documentElement).fontSize) / 16, 1);

/**
 * Draws figures in their containers, and returns them. A small heap is drawn larger, for a projector.
 * @param {[container: HTMLElement, plan: (width: number) => Figure][]} parts
 * @param {number} height  the pixels that they may take up together
 */
export function drawFigures(parts, height) {
  /** @param {number} zoom */
  const planAt = (zoom) => parts.map(([container, plan]) => plan(container.clientWidth / zoom));
  let zoom = pageZoom();
  let figures = planAt(zoom);
  const crowding = figures.map((figure) => figure.crowding);
  for (const larger of [zoom * 1.2, zoom * 1.4]) {
    const enlarged = planAt(larger);
    const total = larger * enlarged.reduce((sum, figure) => sum + figure.height, 0);
    if (total > height || enlarged.some((figure, i) => figure.crowding > crowding[i])) break;
    zoom = larger;
    figures = enlarged;
  }

  const widths = parts.map(([container]) => container.clientWidth);
  for (const [i, figure] of figures.entries()) {
    const drawing = svg(
      "svg",
      {
        class: figure.look,
        width: widths[i],
        height: figure.height * zoom,
        viewBox: `0 0 ${widths[i] / zoom} ${figure.height}`,
        role: "group",
        "aria-label": figure.label,
      },
      figure.draw(),
    );
    parts[i][0].replaceChildren(drawing, html("p", { class: "note" }, figure.note ?? null));
  }
  return figures;
}

/**
 * Returns a cell's text. One that is cut short shows the rest under the pointer.
 * @param {string} text @param {number} x  the cell's middle @param {number} top @param {number} most
 */
export const drawValue = (text, x, top, most) =>
  svg(
    "text",
    { class: "value", x, y: top + 17 },
    shorten(text, most),
    text.length > most ? svg("title", {}, text) : null,
  );

/** Returns the heading that sets a graph apart from the space above it. */
export const graphHeading = () => html("h3", { class: "graph-title" }, "What refers to what");

/** @param {Key[]} keys */
export const drawLegend = (keys) =>
  html(
    "ul",
    { class: "legend" },
    keys.map(([look, meaning]) =>
      html("li", {}, html("span", { class: `swatch ${look}` }), meaning),
    ),
  );

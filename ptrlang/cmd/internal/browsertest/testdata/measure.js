// Measures the page on show. It evaluates to what is wrong with it, or to "".

(() => {
  /** @param {string} selector @param {ParentNode} within */
  const all = (selector, within = document) =>
    [...within.querySelectorAll(selector)].filter((e) => e.getClientRects().length > 0);

  /**
   * Returns an element's box on the screen, less a margin.
   * @param {Element} element
   * @param {number} margin
   */
  function boxOf(element, margin = 0) {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return {
      left: left + margin,
      right: right - margin,
      top: top + margin,
      bottom: bottom - margin,
    };
  }
  /** @typedef {ReturnType<typeof boxOf>} Box */
  /** @type {(a: Box, b: Box) => boolean} */
  const overlap = (a, b) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  /** @type {(inner: Box, outer: Box) => boolean} */
  const contains = (outer, inner) =>
    outer.left <= inner.left &&
    inner.right <= outer.right &&
    outer.top <= inner.top &&
    inner.bottom <= outer.bottom;
  /** @param {Element} element */
  const scaleOf = (element) =>
    element instanceof SVGGraphicsElement ? (element.getScreenCTM()?.a ?? 0) : 1;

  function* smallText() {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const { parentElement: element, textContent: text } = walker.currentNode;
      if (!element?.getClientRects().length || !text?.trim()) continue;
      const pixels = parseFloat(getComputedStyle(element).fontSize) * scaleOf(element);
      if (pixels < 11.99) yield `“${text}” is ${pixels} px high`;
      if (/undefined|NaN|\[object/.test(text)) yield `nonsense in “${text}”`;
    }
  }

  function* sidewaysScrolling() {
    for (const element of [
      document.documentElement,
      ...all("main, #editor, .space, .objects, .side"),
    ]) {
      if (element.scrollWidth > element.clientWidth + 1)
        yield `${element.id || element.className || element.tagName} is too wide`;
    }
  }

  /** @param {Element} figure */
  function* clipping(figure) {
    const frame = boxOf(figure, -1);
    for (const element of all("text, rect, .shaft", figure)) {
      if (!contains(frame, boxOf(element, 1))) yield `${element.outerHTML} is clipped`;
    }
    for (const text of all(".value, .label, .detail", figure)) {
      const cell = text.matches(".value")
        ? text.previousElementSibling
        : text.parentElement?.querySelector(".band");
      if (!cell || !contains(boxOf(cell), boxOf(text, 1)))
        yield `“${text.textContent}” spills from its box`;
    }
  }

  /** @param {Element} figure */
  function* collisions(figure) {
    const margin = 2 * scaleOf(figure); // lines have width, and letters do not fill their boxes
    const texts = all("text", figure).map((e) => boxOf(e, margin / 2));
    const cells = all("rect:not(.outline)", figure).map((e) => boxOf(e, margin));
    for (const boxes of [texts, cells]) {
      if (boxes.some((a, i) => boxes.slice(0, i).some((b) => overlap(a, b))))
        yield "two texts or cells overlap";
    }

    for (const shaft of figure.querySelectorAll(".shaft")) {
      if (!(shaft instanceof SVGPathElement)) continue;
      const near = [...texts, ...cells].filter((box) => overlap(box, boxOf(shaft, -1)));
      const toScreen = shaft.getScreenCTM() ?? undefined;
      for (let at = 0, length = shaft.getTotalLength(); at < length && near.length; at += 5) {
        const { x, y } = shaft.getPointAtLength(at).matrixTransform(toScreen);
        const point = { left: x, right: x, top: y, bottom: y };
        if (near.some((box) => overlap(box, point)))
          yield `the arrow ${shaft.getAttribute("d")} crosses a cell or a text`;
      }
    }
  }

  /** @param {Element} figure */
  function* strayDashes(figure) {
    for (const element of figure.querySelectorAll("rect, path")) {
      const isDashed = getComputedStyle(element).strokeDasharray !== "none";
      if (isDashed && !element.closest(".free, .hole, .blue"))
        yield `${element.outerHTML} is dashed, but not free`;
    }
  }

  /** Checks that a Cheney collection shows all that its sentence names. */
  function* missingPlaces() {
    if (all(".to").length === 0) return;
    const sentence = all(".sentence")[0].textContent;
    if (all(".to .at-scan").length !== 1 || all(".to .at-free").length !== 1)
      yield `no scan or free at: ${sentence}`;
    for (const [space, pattern] of /** @type {const} */ ([
      ["to", /reaches position ([\d,]*\d)/],
      ["to", /to position ([\d,]*\d)/],
      ["from", /(?:from|cell at) position ([\d,]*\d)/],
    ])) {
      const pos = sentence.match(pattern)?.[1].replaceAll(",", "");
      if (pos && all(`.${space} [data-pos="${pos}"]`).length === 0)
        yield `position ${pos} is not shown at: ${sentence}`;
    }
    if (sentence.includes("is copied from") && !document.querySelector(".arrow.copy"))
      yield `no arrow at: ${sentence}`;
    if (sentence.includes("marked ✗") !== all(".from .garbage").length > 0)
      yield `garbage is shown wrongly at: ${sentence}`;
  }

  function* faults() {
    const figures = all("svg.memory, svg.graph");
    if (figures.length < 2) yield "there is no space or no graph";
    yield* smallText();
    yield* sidewaysScrolling();
    yield* missingPlaces();
    for (const figure of figures) {
      yield* clipping(figure);
      yield* collisions(figure);
      yield* strayDashes(figure);
    }
  }

  for (const animation of document.getAnimations()) animation.finish();
  return faults().next().value ?? "";
})();

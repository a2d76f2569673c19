// The object graph: variables on the left, then a column for each hop from them.

const [ROW, LETTER, COLUMN_GAP] = [24, 8, 64];

// layOut gives each box an x, a y and a width. A box has a row for each cell.
function layOut(columns) {
  const heightOf = (column) => column.reduce((sum, box) => sum + box.rows * ROW + (box.title ? 12 : 8), 0);
  const height = Math.max(...columns.map(heightOf));
  let x = 2;
  for (const column of columns) {
    const letters = Math.max(5, ...column.flatMap((box) => [box.title, ...box.cells.map((c) => c.text)].map((t) => t.length)));
    let y = 4 + Math.min((height - heightOf(column)) / 2, 4 * ROW);
    for (const box of column) {
      Object.assign(box, { x, y: y + (box.title ? ROW : 0), width: letters * LETTER + 16 });
      y += box.rows * ROW + (box.title ? 12 : 8);
    }
    x += column[0].width + COLUMN_GAP;
  }
  return { width: x, height: height + 8 };
}

function drawBox({ x, y, width, title, cells, more }) {
  const text = (row, content, attributes) =>
    svg("text", { x: x + width / 2, y: y + row * ROW + 17, "text-anchor": "middle", ...attributes }, content);
  return svg("g", { class: title ? "node" : "variable" },
    title ? text(-1, title, { "font-weight": 700 }) : null,
    cells.flatMap((cell, row) => [svg("rect", { x, y: y + row * ROW, width, height: ROW, rx: title ? 0 : ROW / 2 }), text(row, cell.text)]),
    more ? text(cells.length, more, { class: "soft" }) : null);
}

// drawEdge enters a box from the left if it lies ahead, and otherwise from the right.
function drawEdge(from, row, to, offset) {
  const [x1, y1] = [from.x + from.width, from.y + (row + 0.5) * ROW];
  const y2 = to.y + (Math.min(offset, to.cells.length) + 0.5) * ROW;
  const bend = COLUMN_GAP * 0.6;
  let d = `M${x1},${y1}C${x1 + bend},${y1} ${to.x - bend},${y2} ${to.x},${y2}`;
  if (to.x === from.x) {
    d = `M${x1},${y1 + 4}C${x1 + bend},${y1 + 12} ${x1 + bend},${y2 - 12} ${x1},${y2 - 4}`;
  } else if (to.x < from.x) {
    const x2 = to.x + to.width;
    d = `M${from.x},${y1 + 7}C${from.x - bend},${y1 + 7} ${x2 + bend},${y2 + 7} ${x2},${y2 + 7}`;
  }
  return svg("path", { class: "edge", d, "marker-end": "url(#arrow)" });
}

function drawGraph({ graph: { roots, objects, cells, live, cut } }) {
  const note = $("#graph .note");
  if (!roots) {
    note.textContent = "No variable holds an address, so nothing is reachable.";
    return;
  }
  const columns = [roots.map((root) => ({ title: "", cells: [root], rows: 1 }))];
  const boxes = new Map();
  for (const object of objects) {
    const shown = object.cells ?? [];
    const more = object.len === 0 ? "empty" : object.len > shown.length ? `+${compact(object.len - shown.length)}` : "";
    const box = { title: `&${object.id}`, cells: shown, more, rows: 1 + shown.length + (more ? 1 : 0) };
    boxes.set(object.id, box);
    (columns[object.depth + 1] ??= []).push(box);
  }
  const size = layOut(columns);
  const edges = columns.flat().flatMap((box) => box.cells.flatMap((cell, row) =>
    boxes.has(cell.target) ? drawEdge(box, row, boxes.get(cell.target), cell.offset) : []));

  $("#graph .scroll").replaceChildren(svg("svg", { ...size, role: "img", "aria-label": "The reachable objects" },
    svg("marker", { id: "arrow", viewBox: "0 0 10 10", refX: 10, refY: 5, markerWidth: 6, markerHeight: 6, orient: "auto" },
      svg("path", { d: "M0,0L10,5L0,10z" })),
    edges, columns.flat().map(drawBox)));
  note.textContent = cut
    ? `The graph is summarised: it shows ${number(cells)} of ${count(live, "reachable cell")}, those nearest the variables.`
    : `All that is reachable: ${count(objects.length, "object")}, ${count(live, "cell")}.`;
}

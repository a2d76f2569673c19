// The player. It shows the collector's recorded visits, and decides nothing itself.

// stateAt returns what has happened by a frame: see narration.js.
function stateAt(replay, frame) {
  const done = frame > replay.visits.length;
  const visit = replay.visits[frame - 1] ?? null;
  const reached = new Set(replay.visits.slice(0, frame).filter((v) => v.first).map((v) => v.id));
  return {
    done, visit,
    scan: done ? replay.end : visit?.scan ?? replay.start,
    free: done ? replay.end : visit?.free ?? replay.start,
    isCopied: (object) => done ? object.to >= 0 : reached.has(object.id),
    isCurrent: (object) => object.id === visit?.id,
  };
}

// slot draws the cell at a position. In to-space it leaves room for the pointers.
function slot(text, pos, state, inToSpace) {
  const source = inToSpace ? "scan" : "remembered";
  const pointers = ["scan", "free"].filter((name) => state[name] === pos);
  return html("div", { class: classes({ slot: true, current: state.visit?.source === source && state.visit.index === pos }), "data-pos": pos },
    html("div", { class: "cell" }, text),
    html("div", { class: "pos" }, number(pos)),
    inToSpace ? html("div", { class: "pointer" }, pointers.map((name) => `▲${name}`).join("\n")) : null);
}

const gap = (cells) => html("span", { class: "gap" }, `… ${count(cells, "cell")} …`);

// withGaps draws things that each cover `size` cells from `at`, and marks what lies between them.
function withGaps(things, from, to) {
  const nodes = [];
  for (const { at, size, node } of [...things, { at: to, size: 0, node: null }]) {
    if (at > from) nodes.push(gap(at - from));
    if (node) nodes.push(node);
    from = Math.max(from, at + size);
  }
  return nodes;
}

function drawObject(object, state, inToSpace) {
  const { id, len, live, old } = object;
  const at = inToSpace ? object.to : object.pos;
  const copied = state.isCopied(object);
  const flags = {
    object: true, garbage: !live, moved: copied && !inToSpace, vacant: inToSpace && !copied, current: state.isCurrent(object),
  };
  const status = flags.garbage ? " garbage" : flags.moved ? " moved" : old ? " old" : "";
  const cells = object.cells.map(({ offset, text }) => ({ at: offset, size: 1, node: slot(text, at + offset, state, inToSpace) }));
  const node = html("div", { class: classes(flags), "data-id": id, "aria-hidden": flags.vacant },
    html("div", { class: "label" }, html("b", {}, `&${id}`), status),
    html("div", { class: "cells" }, withGaps(cells, 0, len)));
  return { at, size: len, node };
}

function drawSpaces(replay, state) {
  const sized = replay.objects.filter((o) => o.len > 0);
  $("#from").replaceChildren(...withGaps(sized.map((o) => drawObject(o, state, false)), 0, replay.before));

  // The places that objects will take are drawn from the start, so that nothing shifts.
  const survivors = sized.filter((o) => o.to >= 0).sort((a, b) => a.to - b.to);
  $("#to").replaceChildren(...withGaps(survivors.map((o) => drawObject(o, state, true)), 0, replay.end),
    html("div", { class: "object vacant" }, html("div", { class: "label" }, "end"), slot(" ", replay.end, state, true)));
}

function drawHandles(replay, state) {
  const place = (object) => {
    if (state.done && !object.live) return ["id freed"];
    if (object.len === 0) return ["no cells"];
    const from = `from[${object.pos}]`;
    return state.isCopied(object) ? [html("s", {}, from), ` to[${object.to}]`] : [from];
  };
  $("#handles").replaceChildren(
    html("tr", {}, ["id", "size", "position"].map((name) => html("th", {}, name))),
    ...[...replay.objects].sort((a, b) => a.id - b.id).map((o) =>
      html("tr", { class: classes({ garbage: !o.live, current: state.isCurrent(o) }), "data-id": o.id },
        html("td", {}, `&${o.id}`), html("td", {}, number(o.len)), html("td", {}, place(o)))));
}

function drawRoots(replay, { visit }) {
  $("#roots").replaceChildren(...replay.roots.map((root, i) =>
    html("span", { class: classes({ chip: true, current: visit?.source === "root" && visit.index === i }) },
      `${rootName(replay, root)} = ${root.value}`)));
  if (replay.roots.length === 0) $("#roots").append(html("span", { class: "note" }, "none"));
}

// reveal scrolls each panel, but never the page, to its current item.
function reveal() {
  for (const item of document.querySelectorAll("#player .current")) {
    const panel = item.closest(".space, .scroll");
    if (!panel) continue;
    const [inner, outer] = [item.getBoundingClientRect(), panel.getBoundingClientRect()];
    if (inner.top < outer.top + 30 || inner.bottom > outer.bottom) panel.scrollTop += inner.top - outer.top - 40;
  }
}

// glide shows an object travelling from from-space to to-space.
function glide(id) {
  const [from, to] = ["#from", "#to"].map((space) => $(`${space} [data-id="${id}"]`));
  if (!from || !to || matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const [a, b] = [from, to].map((node) => node.getBoundingClientRect());
  const ghost = document.body.appendChild(to.cloneNode(true));
  ghost.style.cssText = `position: fixed; left: ${b.left}px; top: ${b.top}px; width: ${b.width}px; pointer-events: none`;
  ghost.querySelectorAll(".pos, .pointer").forEach((node) => node.remove());
  const timing = { duration: 450, easing: "ease-in-out" };
  to.animate({ opacity: [0.2, 0.2] }, timing);
  ghost.animate({ translate: [`${a.left - b.left}px ${a.top - b.top}px`, "0 0"] }, timing).onfinish = () => ghost.remove();
}

function playerNote(replay, replays, collections) {
  const notes = [];
  if (replay.objects.length < replay.objectCount || replay.visits.length < replay.visitCount) {
    notes.push(`This collection is summarised: it shows ${number(replay.objects.length)} of ${count(replay.objectCount, "object")},` +
      ` and the first ${number(replay.visits.length)} of ${count(replay.visitCount, "step")}. Try a smaller -mem to see all of one.`);
  }
  if (replays.length < collections) notes.push(`The menu is a sample: ${replays.length} of ${count(collections, "collection")}.`);
  return notes.join(" ");
}

function startPlayer({ replays, collections }) {
  if (!replays) {
    $("#player .stage").hidden = $("#which").hidden = true;
    $("#player-note").textContent = "There is none to show: the heap held no cells, or too many to record.";
    return;
  }
  for (const replay of replays) for (const list of ["roots", "objects", "visits"]) replay[list] ??= [];

  let replay, frame;
  const lastFrame = () => replay.visits.length + 1;
  function show(wanted) {
    const previous = frame;
    frame = Math.max(0, Math.min(wanted, lastFrame()));
    const state = stateAt(replay, frame);
    drawRoots(replay, state);
    drawSpaces(replay, state);
    drawHandles(replay, state);
    $("#sentence").textContent = narrate(replay, frame);
    $("#progress").textContent = `Step ${frame} of ${lastFrame()}`;
    for (const id of ["#first", "#back"]) $(id).ariaDisabled = frame === 0;
    for (const id of ["#next", "#last"]) $(id).ariaDisabled = state.done;
    reveal();
    if (frame === previous + 1 && state.visit?.first) glide(state.visit.id);
  }

  const menu = $("#which");
  menu.append(...replays.map((r) =>
    html("option", {}, `Collection ${number(r.seq)}${r.full ? "" : " (minor)"}: ${number(r.before)} → ${count(r.after, "cell")}`)));
  menu.selectedIndex = Math.max(0, replays.findIndex((r) => r.after > 0 && r.after < r.before));
  menu.onchange = () => {
    replay = replays[menu.selectedIndex];
    $("#player-note").textContent = playerNote(replay, replays, collections);
    show(0);
  };
  menu.onchange();

  $("#first").onclick = () => show(0);
  $("#back").onclick = () => show(frame - 1);
  $("#next").onclick = () => show(frame + 1);
  $("#last").onclick = () => show(lastFrame());
  addEventListener("keydown", (event) => {
    // Home and End scroll the page, unless the player has the focus.
    const ends = document.activeElement?.closest("#player .stage") ? { Home: "#first", End: "#last" } : {};
    const button = { ArrowLeft: "#back", ArrowRight: "#next", ...ends }[event.key];
    if (!button || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    $(button).click();
  });
}

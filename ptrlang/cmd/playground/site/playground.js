// The playground's controls. All that they do is to change the place, and ask the engine for its view.

import { byID, html, onKeys } from "./dom.js";
import { refresh } from "./editor.js";
import { Engine } from "./engine.js";
import { fromLink, parseArgs, toLink } from "./link.js";
import { lastFrame } from "./player.js";
import { replayOf, show } from "./view.js";

/** @import { Place } from "./link.js" */
/** @import { Example, View } from "./session.d.ts" */

const [menu, kind] = [byID("examples", HTMLSelectElement), byID("kind", HTMLSelectElement)];
const [memory, args, slider] = ["memory", "args", "slider"].map((id) => byID(id, HTMLInputElement));
const [source, notice, play] = [byID("source", HTMLTextAreaElement), byID("notice", HTMLElement), byID("play", HTMLElement)];
const engine = new Engine();
const theEnd = 999_999_999;

/** @type {Example[]} */
const examples = await (await fetch("examples.json")).json();
/** @type {Place} */
let place = { ...examples[0], frame: null };
/** @type {View | undefined} */
let view;
/** @type {(() => Partial<Place>)[]} The moves that are yet to be made. Each may need the view that the last has led to. */
const moves = [];
let [player, saver] = [0, 0];

/** @param {() => Partial<Place>} move @param {boolean} replaces  the moves that are still waiting */
async function go(move, replaces = false) {
  if (replaces) moves.length = 0;
  moves.push(move);
  if (document.body.ariaBusy === "true") return;
  document.body.ariaBusy = "true";
  for (let next = moves.shift(); next; next = moves.shift()) {
    const change = next();
    place = { ...place, ...change };
    try {
      // oxlint-disable-next-line no-await-in-loop
      if (!view || Object.keys(change).some((name) => name !== "frame")) view = await engine.ask(place);
    } catch (error) {
      notice.textContent = `The engine has failed: ${error}`;
      break;
    }
    const replay = replayOf(view);
    place = { ...place, step: view.step, frame: replay && place.frame !== null ? Math.min(place.frame, lastFrame(replay)) : null };
    if (moves.length === 0) show(view, place);
  }
  document.body.ariaBusy = "false";
  clearTimeout(saver); // browsers limit how often the address may change
  saver = setTimeout(() => history.replaceState(null, "", toLink(place)), 400);
}

/** @type {Record<string, () => Partial<Place>>} */
const steps = {
  first: () => (place.frame ? { frame: 0 } : { step: 0, frame: null }),
  back: () => (place.frame === null ? { step: Math.max(place.step - 1, 0) } : { frame: place.frame ? place.frame - 1 : null }),
  next: () => (place.frame === null || place.frame === framesNow() ? { step: place.step + 1, frame: null } : { frame: place.frame + 1 }),
  last: () => (place.frame === null || place.frame === framesNow() ? { step: theEnd, frame: null } : { frame: theEnd }),
  collection() {
    if (place.frame === null && framesNow() > 0) return { frame: 0 };
    return view && view.nextCollection >= 0 ? { step: view.nextCollection, frame: 0 } : {};
  },
};

function framesNow() {
  const replay = view && replayOf(view);
  return replay ? lastFrame(replay) : 0;
}

/** Autoplay goes inside each collection that it comes to. @param {boolean} on */
function setPlaying(on) {
  clearInterval(player);
  [play.textContent, play.ariaPressed] = on ? ["❚❚ Pause", "true"] : ["▶ Play", "false"];
  if (!on) return;
  if (place.step === view?.steps && place.frame === null) void go(steps.first);
  player = setInterval(() => {
    if (document.body.ariaBusy === "true") return;
    if (place.step === view?.steps && (place.frame ?? 0) === framesNow()) setPlaying(false);
    void go(place.frame === null && framesNow() > 0 ? steps.collection : steps.next);
  }, 700);
}

/** Puts a place in the form, and goes there. @param {Place} to */
function open(to) {
  [kind.value, memory.value, args.value, source.value] = [`${to.machine} ${to.collector}`, String(to.memory), to.args.join(" "), to.source];
  menu.selectedIndex = examples.findIndex((example) => example.source === to.source);
  readForm(to.step, to.frame);
}

/** @param {number} step @param {number | null} frame */
function readForm(step, frame = null) {
  const [machine, collector] = kind.value.split(" ");
  setPlaying(false);
  refresh();
  notice.textContent = "";
  byID("args-label", HTMLElement).hidden = machine !== "list";
  byID("unit", HTMLElement).textContent = machine === "list" ? "Words" : "Cells";
  try {
    if (!/^\d{1,9}$/.test(memory.value)) throw new Error("the memory size must be a whole number");
    const to = { machine, collector, memory: Number(memory.value), args: machine === "list" ? parseArgs(args.value) : [], source: source.value, step, frame };
    void go(() => to, true);
  } catch (error) {
    notice.textContent = `Not run: ${error instanceof Error ? error.message : error}.`;
  }
}

function openLink() {
  try {
    open(location.hash ? fromLink(location.hash) : place);
  } catch (error) {
    open(place);
    notice.textContent = `This link cannot be opened: ${error instanceof Error ? error.message : error}.`;
  }
}

async function copyLink() {
  history.replaceState(null, "", toLink(place));
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = "The link is copied.";
  } catch {
    notice.textContent = "The link is in the address bar.";
  }
}

/** @param {string} name */
const stepper = (name) => () => {
  setPlaying(false);
  void go(steps[name]);
};
const togglePlay = () => setPlaying(play.ariaPressed !== "true");

menu.append(...examples.map(({ title }) => html("option", {}, title)));
menu.addEventListener("change", () => open({ ...examples[menu.selectedIndex], frame: null }));
for (const control of [kind, memory, args, source]) control.addEventListener("input", () => readForm(0));
for (const name of Object.keys(steps)) byID(name, HTMLElement).addEventListener("click", stepper(name));
slider.addEventListener("input", () => {
  const position = Number(slider.value);
  setPlaying(false);
  void go(() => (place.frame === null ? { step: position } : { frame: position }), true);
});
play.addEventListener("click", togglePlay);
byID("share", HTMLElement).addEventListener("click", copyLink);
source.addEventListener("keydown", (event) => {
  if (event.key === "Escape") source.blur();
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) stepper("last")();
});
onKeys({
  Home: stepper("first"), ArrowLeft: stepper("back"), ArrowRight: stepper("next"), End: stepper("last"),
  c: stepper("collection"), C: stepper("collection"), p: togglePlay, P: togglePlay, Escape: () => void go(() => ({ frame: null })),
});
addEventListener("hashchange", openLink);
addEventListener("resize", () => {
  refresh();
  if (view) show(view, place);
});
openLink();

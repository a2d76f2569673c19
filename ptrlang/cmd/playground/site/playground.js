// Joins the page's controls to the run that is on show.

import { byID, count, html, onKeys } from "./dom.js";
import { fit, refresh } from "./editor.js";
import { fields, formOf, guessMachine, readForm, readSettings, writeForm } from "./form.js";
import { load, push, replacedProgram, save } from "./history.js";
import { indentOnTab, indentTyping } from "./indent.js";
import { fromLink } from "./link.js";
import { atStep, leaveReplay, moves, playOn } from "./moves.js";
import { cancelPeak, searchForPeak } from "./peak.js";
import { Run } from "./run.js";

/** @import { Move } from "./moves.js" */
/** @import { Example, Position } from "./session.d.ts" */

const menu = byID("examples", HTMLSelectElement);
const speed = byID("speed", HTMLSelectElement);
const slider = byID("slider", HTMLInputElement);
const notice = byID("notice", HTMLElement);
const play = byID("play", HTMLElement);
const help = byID("help", HTMLDialogElement);

const run = new Run();
/** @type {Example[]} */
const examples = await (await fetch("examples.json")).json();
let player = 0;

/** @param {unknown} error */
const reason = (error) => (error instanceof Error ? error.message : String(error));

/** Returns the index of the example that is in the editor, or -1. */
const exampleInEditor = () =>
  examples.findIndex((example) => example.source === fields.source.value);

/** Runs what is in the fields. @param {Position} position */
function start(position) {
  setPlaying(false);
  cancelPeak();
  refresh();
  menu.value = String(exampleInEditor());
  notice.textContent = "";
  byID("undo", HTMLElement).hidden = !replacedProgram();
  try {
    run.open(readSettings(), position);
  } catch (error) {
    run.refuse(`Not run: ${reason(error)}.`);
  }
}

/** Opens what the browser's history has for this address. */
function restore() {
  try {
    const entry = load();
    writeForm(entry?.form ?? formOf(examples[0]));
    start(entry?.position ?? atStep(0));
  } catch (error) {
    if (!fields.source.value) writeForm(formOf(examples[0]));
    start(atStep(0));
    notice.textContent = `This link cannot be opened: ${reason(error)}.`;
  }
}

function pickExample() {
  const isOwn = exampleInEditor() < 0;
  const replaced = replacedProgram();
  const own = isOwn ? { form: readForm(), position: run.position, replaced } : replaced;
  save(run.position);
  writeForm(formOf(examples[Number(menu.value)]));
  push(atStep(0), own);
  start(atStep(0));
}

function undo() {
  const own = replacedProgram();
  if (!own) return;
  save(run.position);
  writeForm(own.form);
  push(own.position, own.replaced ?? null);
  start(own.position);
}

/** @param {Event} event */
function edit(event) {
  const form = readForm();
  const isPasted = event instanceof InputEvent && event.inputType.startsWith("insertFrom");
  const machine = isPasted ? guessMachine(form) : form.machine;
  if (machine !== form.machine) writeForm({ ...form, machine, collector: "", memory: "1000" });
  start(atStep(0));
  if (machine !== form.machine) {
    notice.textContent =
      `Read as ${fields.machine.selectedOptions[0].text}, ` + "with the book's 1,000 words.";
  }
}

/** @param {boolean} on */
function setPlaying(on) {
  clearInterval(player);
  play.textContent = on ? "❚❚ Pause" : "▶ Play";
  play.ariaPressed = String(on);
  if (!on) return;
  player = setInterval(() => {
    if (run.isBusy) return;
    if (run.canGo(playOn)) run.go(playOn);
    else setPlaying(false);
  }, Number(speed.value));
}

function togglePlay() {
  const on = play.ariaPressed !== "true";
  if (on) run.go((here) => (playOn(here) ? null : atStep(0)));
  setPlaying(on);
}

/** @param {Move} move */
const stepper = (move) => () => {
  setPlaying(false);
  run.go(move);
};

/** The moves that a drag leaves waiting all go to the latest place, so only one takes any time. */
let dragged = 0;
function drag() {
  dragged = Number(slider.value);
  stepper(({ view, replay, frame }) =>
    frame === null ? atStep(dragged) : { step: view.step, replay, frame: dragged },
  )();
}

function setToPeak() {
  notice.textContent = "Looking for the peak…";
  searchForPeak(fields.source.value, ({ cells, problem }) => {
    if (problem) {
      notice.textContent = `No peak was found: ${problem}.`;
      return;
    }
    fields.memory.value = String(cells);
    start(atStep(0));
    notice.textContent = `The program ends in ${count(cells, "cell")}, and in no fewer.`;
  });
}

async function copyLink() {
  save(run.position);
  try {
    readSettings();
    fromLink(location.hash);
  } catch (error) {
    notice.textContent = `No link is copied, since it would not open: ${reason(error)}.`;
    return;
  }
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = "The link is copied.";
  } catch {
    notice.textContent = "The link is in the address bar.";
  }
}

/** @param {KeyboardEvent} event */
function onEditorKey(event) {
  if (event.key === "Escape") fields.source.blur(); // so that Tab moves on
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) stepper(moves.last)();
  indentOnTab(fields.source, event, fields.machine.value);
}

/** Once an example has been edited, Ctrl-Z belongs to the editor. @param {KeyboardEvent} event */
function onUndoKey(event) {
  const isUndo = event.key === "z" && (event.ctrlKey || event.metaKey) && !event.shiftKey;
  if (!isUndo || event.target instanceof HTMLInputElement) return;
  if (!replacedProgram() || exampleInEditor() < 0) return;
  event.preventDefault();
  undo();
}

for (const group of new Set(examples.map((example) => example.group))) {
  menu.append(
    html(
      "optgroup",
      { label: group },
      examples.flatMap((example, value) =>
        example.group === group ? html("option", { value }, example.title) : [],
      ),
    ),
  );
}
menu.addEventListener("change", pickExample);
fields.source.addEventListener("input", edit);
fields.source.addEventListener("beforeinput", (event) =>
  indentTyping(fields.source, event, fields.machine.value),
);
fields.source.addEventListener("keydown", onEditorKey);
fields.machine.addEventListener("input", () => writeForm(readForm()));
for (const field of [fields.machine, fields.collector, fields.memory, fields.args]) {
  field.addEventListener("input", () => start(atStep(0)));
}
for (const field of [fields.memory, fields.args]) {
  field.addEventListener("keydown", ({ key }) => {
    if (key === "Enter" || key === "Escape") field.blur(); // so that the keys step again
  });
}

for (const [id, move] of Object.entries(moves))
  byID(id, HTMLElement).addEventListener("click", stepper(move));
slider.addEventListener("input", drag);
play.addEventListener("click", togglePlay);
speed.addEventListener("change", () => setPlaying(play.ariaPressed === "true"));
byID("peak", HTMLElement).addEventListener("click", setToPeak);
byID("share", HTMLElement).addEventListener("click", copyLink);
byID("undo", HTMLElement).addEventListener("click", undo);
byID("show-help", HTMLElement).addEventListener("click", () => help.showModal());

addEventListener("keydown", onUndoKey);
onKeys({
  Home: stepper(moves.first),
  ArrowLeft: stepper(moves.back),
  ArrowRight: stepper(moves.next),
  End: stepper(moves.last),
  Escape: stepper(leaveReplay),
  ",": stepper(moves["back-instruction"]),
  ".": stepper(moves["next-instruction"]),
  c: stepper(moves.collection),
  s: stepper(moves.settling),
  p: togglePlay,
  "?": () => help.showModal(),
});

addEventListener("popstate", restore);
addEventListener("resize", () => {
  fit();
  run.redraw();
});
restore();

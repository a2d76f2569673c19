// The fields that say what to run: the language, the collector, the memory and the source.

import { byID, html, number } from "./dom.js";

/** @import { Form, Settings } from "./session.d.ts" */

export const fields = {
  machine: byID("machine", HTMLSelectElement),
  collector: byID("collector", HTMLSelectElement),
  memory: byID("memory", HTMLInputElement),
  args: byID("args", HTMLInputElement),
  source: byID("source", HTMLTextAreaElement),
};

/**
 * Returns the titles of a machine's collectors, the usual one first.
 * @param {string} machine
 * @returns {Record<string, string>}
 */
export const collectorsOf = (machine) =>
  machine === "ptr"
    ? { cheney: "Cheney", generations: "Generations, ledger" }
    : { marksweep: "Mark-sweep", cheney: "Cheney" };

/** Reports whether a line of the machine's language is several steps. @param {string} machine */
export const isCompiled = (machine) => machine === "listc" || machine === "microc";

/** @returns {Form} */
export const readForm = () => ({
  machine: fields.machine.value,
  collector: fields.collector.value,
  memory: fields.memory.value,
  args: fields.args.value,
  source: fields.source.value,
});

/**
 * Fills in the fields. A collector that the machine lacks gives way to its usual one.
 * @param {Form} form
 */
export function writeForm({ machine, collector, memory, args, source }) {
  const collectors = collectorsOf(machine);
  fields.machine.value = machine;
  fields.collector.replaceChildren(
    ...Object.entries(collectors).map(([value, title]) => html("option", { value }, title)),
  );
  if (collector in collectors) fields.collector.value = collector;
  fields.memory.value = memory;
  fields.args.value = args;
  if (fields.source.value !== source) fields.source.value = source; // which forgets the edits
  byID("args-label", HTMLElement).hidden = machine === "ptr";
  byID("peak", HTMLElement).hidden = machine !== "ptr";
  byID("unit", HTMLElement).textContent = machine === "ptr" ? "Cells" : "Words";
}

/** @param {Settings} settings @returns {Form} */
export const formOf = ({ machine, collector, memory, args, source }) => ({
  machine,
  collector,
  source,
  memory: String(memory),
  args: args.join(" "),
});

/** Returns up to 16 integers, or throws. @param {string} text */
export function parseArgs(text) {
  const words = text.split(/[\s,]+/).filter(Boolean);
  if (words.length > 16 || !words.every((word) => /^-?\d{1,15}$/.test(word))) {
    throw new Error("the arguments must be up to 16 integers, of up to 15 digits");
  }
  return words.map(Number);
}

/** @param {Form} form */
function parseMemory({ machine, memory }) {
  const [unit, most] = machine === "ptr" ? ["cells", 100_000] : ["words", 3000]; // as in the engine
  if (/^\s*\d{1,9}\s*$/.test(memory) && Number(memory) <= most) return Number(memory);
  const got = memory.trim() ? `, not “${memory.trim()}”` : "";
  throw new Error(`the number of ${unit} must be a whole number from 0 to ${number(most)}${got}`);
}

/** Returns the settings. If a field is wrong, it marks that and throws. @returns {Settings} */
export function readSettings() {
  const form = readForm();
  /** @template T @param {HTMLElement} field @param {() => T} parse */
  const checked = (field, parse) => {
    field.ariaInvalid = "true";
    const value = parse();
    field.ariaInvalid = "false";
    return value;
  };
  return {
    ...form,
    memory: checked(fields.memory, () => parseMemory(form)),
    args: checked(fields.args, () => (form.machine === "ptr" ? [] : parseArgs(form.args))),
  };
}

/**
 * Returns the language of pasted source, where that is plain, and otherwise the present one.
 * @param {Form} form
 */
export function guessMachine({ machine, source }) {
  if (/^\s*\d[\d\s-]*$/.test(source)) return "list";
  const isC = /^\s*(void|int)\s+main\s*\(/m.test(source);
  return isC && !isCompiled(machine) ? "listc" : machine;
}

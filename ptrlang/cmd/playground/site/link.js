// A link holds the program, its settings and the step, after the "#". Links are kept by their users, so
// every version must go on opening. docs/playground.md gives the format.

/** @import { Settings } from "./session.d.ts" */
/** @typedef {Settings & {step: number, frame: number | null}} Place  A frame is within the step's collection. */

const maxLinkLength = 200_000;

/** @param {Place} place */
export function toLink({ machine, collector, memory, args, step, frame, source }) {
  const fields = { v: 1, machine, collector, memory, args: args.join(" "), step, frame: frame ?? "", source };
  return `#${new URLSearchParams(Object.entries(fields).map(([name, value]) => [name, String(value)]))}`;
}

/** Returns up to 16 integers, or throws. @param {string} text */
export function parseArgs(text) {
  const words = text.split(/[\s,]+/).filter(Boolean);
  if (words.length > 16 || !words.every((word) => /^-?\d{1,15}$/.test(word))) throw new Error("the arguments must be up to 16 integers, of up to 15 digits");
  return words.map(Number);
}

/** Throws if the link is not one of ours. The engine checks the settings. @param {string} hash @returns {Place} */
export function fromLink(hash) {
  if (hash.length > maxLinkLength) throw new Error("it is too long");
  const fields = new URLSearchParams(hash.slice(1));
  /** @param {string} name @param {RegExp} form */
  const field = (name, form) => {
    const value = fields.get(name);
    if (value === null || !form.test(value)) throw new Error(`its “${name}” is missing or wrong`);
    return value;
  };
  field("v", /^1$/);
  const [machine, frame] = [field("machine", /^(ptr|list)$/), field("frame", /^\d{0,9}$/)];
  return {
    machine, collector: field("collector", machine === "ptr" ? /^(cheney|generations)$/ : /^(cheney|marksweep)$/),
    memory: Number(field("memory", /^\d{1,9}$/)), args: parseArgs(field("args", /^/)),
    step: Number(field("step", /^\d{1,9}$/)), frame: frame ? Number(frame) : null, source: field("source", /^/),
  };
}

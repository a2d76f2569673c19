// A link holds the program, its settings and the step, after the "#". Links are kept by their
// users, so every version must go on opening. docs/playground.md gives the format.

import { collectorsOf, parseArgs } from "./form.js";

/** @import { Form, Position } from "./session.d.ts" */

const maxLinkLength = 200_000;

/** @param {Form} form @param {Position} position */
export function toLink({ machine, collector, memory, args, source }, { step, replay, frame }) {
  return `#${new URLSearchParams({
    v: "2",
    machine,
    collector,
    memory: memory.trim(),
    args: machine === "ptr" ? "" : args,
    step: String(step),
    replay: String(typeof replay === "number" ? replay : 0),
    frame: String(frame ?? ""),
    source,
  })}`;
}

/**
 * Throws if the link is not one of ours. The engine checks the sizes.
 * @param {string} hash @returns {{form: Form, position: Position}}
 */
export function fromLink(hash) {
  if (hash.length > maxLinkLength) throw new Error("it is too long");
  const fields = new URLSearchParams(hash.slice(1));
  /** @param {string} name @param {RegExp} pattern */
  const field = (name, pattern) => {
    const value = fields.get(name);
    if (value === null || !pattern.test(value))
      throw new Error(`its “${name}” is missing or wrong`);
    return value;
  };

  const version = field("v", /^[12]$/);
  const machine = field("machine", /^(ptr|list|listc|microc)$/);
  const frame = field("frame", /^\d{0,9}$/);
  return {
    form: {
      machine,
      collector: field(
        "collector",
        new RegExp(`^(${Object.keys(collectorsOf(machine)).join("|")})$`),
      ),
      memory: field("memory", /^\d{1,9}$/),
      args: parseArgs(field("args", /^/)).join(" "),
      source: field("source", /^/),
    },
    position: {
      step: Number(field("step", /^\d{1,9}$/)),
      replay: version === "1" ? "last collection" : Number(field("replay", /^\d{1,9}$/)),
      frame: frame ? Number(frame) : null,
    },
  };
}

// The JSON of package session, where each field is explained.

import type { Cause, Cell, Cheney, Heap, Settling } from "./types.d.ts";

export interface Settings {
  machine: string;
  collector: string;
  source: string;
  memory: number;
  args: number[];
}
export interface Request extends Settings {
  step: number;
}
export interface Example extends Settings {
  title: string;
  group: string;
}

export interface SweepEvent {
  kind: "shade" | "blacken" | "whiten" | "free";
  block: number;
  other: number;
}
export interface MarkSweep {
  kind: "marksweep";
  cause: Cause;
  heap: Heap;
  events: SweepEvent[];
}
export type Replay = Cheney | MarkSweep | Settling;

export interface Instruction {
  pc: number;
  text: string;
  line: number;
}
export interface Message {
  line: number;
  text: string;
}
export interface Outcome extends Message {
  kind: "finished" | "refused" | "failed" | "stopped";
  advice: string;
  holders: Holder[] | null;
}
export interface Holder {
  name: string;
  cells: number;
  sharing: string;
}

export interface Slot extends Cell {
  use: "variable" | "element" | "returnAddress" | "savedBP" | "unnamed";
}
export interface Frame {
  title: string;
  first: number;
  slots: Slot[];
}

export interface View {
  step: number;
  line: number;
  values: Cell[];
  heap: Heap | null;
  frames: Frame[];
  output: string;
  outputSkipped: number;
  pc: number;
  code: Instruction[];
  instructions: number;
  replays: Replay[];
  previousLine: number;
  nextLine: number;
  nextCollection: number;
  nextSettling: number;
  steps: number;
  outcome: Outcome;
  warnings: Message[];
}

export interface Peak {
  cells: number;
  problem: string;
}

// What the page's scripts pass among themselves.

/** The text of the page's fields, which may be wrong. */
export interface Form {
  machine: string;
  collector: string;
  source: string;
  memory: string;
  args: string;
}

/** A moment of a run. */
export interface Position {
  step: number;
  /** Which of the replays that the next step causes. A name stands for one until they are known. */
  replay: number | "first collection" | "first settling" | "last collection";
  /** The step within that replay, or null outside it. */
  frame: number | null;
}

declare global {
  // From Go's wasm_exec.js, and from the engine once it runs.
  class Go {
    importObject: WebAssembly.Imports;
    run(instance: WebAssembly.Instance): Promise<void>;
  }
  function answer(request: string): string;
  function findPeak(source: string): string;
}

// The JSON of package session, where each field is explained.

import type { Cell, Cheney, Graph, MarkSweep } from "./types.d.ts";

export interface Settings { machine: string; collector: string; source: string; memory: number; args: number[] }
export interface Request extends Settings { step: number }
export interface Example extends Request { title: string }

export interface Message { line: number; text: string }
export interface Outcome extends Message {
  kind: "finished" | "refused" | "failed" | "stopped";
  holders: { Name: string; Cells: number }[] | null;
}
export interface View {
  step: number; line: number; values: Cell[]; graph: Graph | null; used: number; output: string;
  cheney: Cheney | null; markSweep: MarkSweep | null;
  steps: number; nextCollection: number; outcome: Outcome; warnings: Message[];
}

declare global {
  // From Go's wasm_exec.js, and from the engine once it runs.
  class Go { importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): Promise<void> }
  function answer(request: string): string;
}

// The JSON of package picture, where each field is explained.

export interface Cell { name?: string; text: string; target: number; offset: number }

export interface GraphObject { id: number; len: number; cells: Cell[] }
export interface Graph { roots: Cell[]; objects: GraphObject[]; cut: boolean }

export interface Cause { line: number; statement: string; target: string; fill: string; needsRoom: boolean }

export interface Root extends Cell { role: "variable" | "argument" | "replaced" }
export interface HeapObject { id: number; pos: number; len: number; stays: boolean; to: number; cells: Record<number, Cell> }
export interface Visit { source: "root" | "remembered" | "scan"; index: number; value: Cell; first: boolean; scan: number; free: number }
export interface Cheney {
  kind: "cheney"; seq: number; full: boolean; before: number; after: number; copied: number; cause: Cause;
  roots: Root[]; objects: HeapObject[]; visits: Visit[]; visitCount: number;
}

export interface Block { id: number; length: number; color: string; fields: Cell[] }
export interface SweepEvent { kind: "shade" | "blacken" | "whiten" | "free"; block: number; other: number }
export interface MarkSweep { kind: "marksweep"; cause: Cause; roots: Cell[]; blocks: Block[]; events: SweepEvent[] }

export type Replay = Cheney | MarkSweep;

/** What the player shows at one step of a collection. */
export interface Scene {
  sentence: string;
  code: string[];
  currentLines: number[];
  lists: { title: string; items: { text: string; current: boolean }[] }[];
  note: string;
  strips: Strip[];
  arrows: Arrow[];
}

/** A run of memory. Only the slots nearest the focus are shown, and those in focus always are. */
export interface Strip { name: string; title: string; slots: Slot[]; focus: number[]; rows: number }
export interface Slot { pos: number; text: string; look: string; label?: string; pointer?: string }
export interface Place { strip: string; pos: number }
export interface Arrow { from: Place; to: Place; look: "now" | "copy" | "faint" }

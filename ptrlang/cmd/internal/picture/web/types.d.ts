// The JSON of package picture, where each field is explained.

export interface Cell {
  name?: string;
  text: string;
  target?: number;
}
export interface Amount {
  objects: number;
  size: number;
}
export interface Gap {
  pos: number;
  len: number;
}

export interface Account {
  refs: number;
  support: number;
  rank: number;
  suspect: boolean;
}

export interface HeapObject {
  id: number;
  pos: number;
  len: number;
  tag: number;
  live: boolean;
  old: boolean;
  inGraph: boolean;
  cells: Record<number, Cell>;
  account?: Account;
}

export interface Heap {
  unit: string;
  sigil: string;
  limit: number;
  top: number;
  header: number;
  ledger: boolean;
  live: Amount;
  garbage: Amount;
  map: { width: number; live: number[]; garbage: number[] };
  roots: Cell[];
  moreRoots: number;
  objects: HeapObject[];
  gaps: Gap[];
}

export interface Cause {
  line: number;
  statement: string;
  target: string;
  fill: string;
  needsRoom: boolean;
}

export interface Root extends Cell {
  role: "variable" | "argument" | "replaced";
}

export interface Visit {
  source: "root" | "remembered" | "scan";
  index: number;
  holder: number;
  value: Cell;
  first: boolean;
  scan: number;
  free: number;
}

export interface Cheney {
  kind: "cheney";
  seq: number;
  full: boolean;
  before: number;
  after: number;
  copied: number;
  cause: Cause;
  heap: Heap;
  copies: Record<number, number>;
  roots: Root[];
  visits: Visit[];
  visitCount: number;
}

export interface Move {
  kind:
    | "countedWrite"
    | "countedRoot"
    | "admitted"
    | "diedYoung"
    | "unreferenced"
    | "suspected"
    | "searchBegun"
    | "subtracted"
    | "searchCut"
    | "survived"
    | "deadInCycle"
    | "writtenOff"
    | "absorbed"
    | "settlingFails";
  id: number;
  n: number;
  accounts: Record<number, Account | null>;
}

export interface Settling {
  kind: "settling";
  cause: Cause;
  heap: Heap;
  after: Heap | null;
  moves: Move[];
  skipped: number;
  dead: number[];
}

// What the scripts pass among themselves.

/** What the player shows at one step of a replay. */
export interface Scene {
  sentence: string;
  code: string[];
  currentLines: number[];
  lists: { title: string; items: Chip[] }[];
  memory: Memory;
  graph: Graph;
  legend: Key[];
  note: string;
}

export interface Chip {
  text: string;
  current?: boolean;
}

/** A row of a legend: a look, and what it means. */
export type Key = [look: string, meaning: string];

/** The state of an object. Its look is a class of the style sheet, and its mark says the same. */
export interface Style {
  look: string;
  mark?: string;
  word?: string;
  current?: boolean;
}

/** A heap to be drawn as objects and arrows. */
export interface Graph {
  heap: Heap;
  style(object: HeapObject): Style;
  /** A second line for an object's label, and the characters to keep room for. */
  detail?: { text(object: HeapObject): string; room: number };
  /** The class for the arrow from one of an object's cells. */
  arrowLook?(object: HeapObject, offset: number): string;
}

/** Runs of memory, one above another, with arrows between their blocks. */
export interface Memory {
  strips: Strip[];
  arrows: Arrow[];
}

/** Only the blocks nearest the positions in focus are shown, and those in focus always are. */
export interface Strip {
  name: string;
  title: string;
  blocks: Block[];
  focus: number[];
  /** Where it ends, and how many rows it should keep to on a wide screen. */
  end: number;
  rows: number;
  /** The positions of named pointers, such as scan. */
  pointers?: Record<string, number>;
}

/** An object, or some room. One that has a name may be the end of an arrow. */
export interface Block extends Style {
  pos: number;
  len: number;
  name: string;
  slots: Slot[];
}

/** A cell or, if it is not exact, a run of cells that are not shown one by one. */
export interface Slot {
  pos: number;
  text: string;
  look?: string;
  isRun?: boolean;
}

/** An arrow joins two blocks. A copy's target moves along with it; a link leaves the first field. */
export interface Arrow {
  from: Block;
  to: Block;
  look: "copy" | "link";
}

/** A drawing that has been laid out for some width, and not yet made. */
export interface Figure {
  look: string;
  label: string;
  height: number;
  /** What the width has cost: 1 if something has had to wrap, and 1 for each thing left out. */
  crowding: number;
  draw(): SVGElement[];
  note?: string;
}

// The JSON of package report, where each field is explained.

import type { Cheney, Heap, Settling } from "./types.d.ts";

export interface Bucket {
  low: number;
  high: number;
  last: number;
  collections: number;
  settlings: number;
}

export interface Run {
  limit: number;
  steps: number;
  collections: number;
  settlingCount: number;
  timeline: { width: number; buckets: Bucket[] };
  replays: Cheney[] | null;
  settlings: Settling[] | null;
  heap: Heap;
}

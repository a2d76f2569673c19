// What the pictures say of the ledger's accounts.

import { count } from "./dom.js";

/** @import { Account, Graph, Heap, HeapObject } from "./types.d.ts" */

/** @param {Account} account */
const describe = ({ refs, support }) => `count ${refs} sup ${support}`;

/**
 * Returns the line that gives each object's counts in a graph.
 * @param {(object: HeapObject) => Account | string | undefined} accountOf  or a word in its place
 * @returns {Graph["detail"]}
 */
export const accountDetail = (accountOf) => ({
  room: describe({ refs: 0, support: 0, rank: 0, suspect: false }).length,
  text(object) {
    const account = accountOf(object) ?? "young";
    return typeof account === "string" ? account : describe(account);
  },
});

/** Explains a heap whose ledger is open. @param {Heap} heap */
export function ledgerNote({ top, live, garbage, unit }) {
  const holes = top - live.size - garbage.size;
  return (
    "The heap is nearly full, so its ledger is open: it finds garbage by counting references, " +
    "without a collection. The counts, and their support (sup), are as the last settling left them." +
    (holes ? ` The holes, ${count(holes, unit)}, do not count against the limit.` : "")
  );
}

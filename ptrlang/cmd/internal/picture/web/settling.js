// The scenes of a settling of the ledger. Frame 0 is the start, and frame i is move i-1.

import { accountDetail } from "./accounts.js";
import { freeBlocks, holeBlock, objectBlock } from "./blocks.js";
import { narrateOldValue } from "./cheney.js";
import { count, number } from "./dom.js";
import { around } from "./player.js";

/**
 * @import { Account, Arrow, Heap, HeapObject, Memory, Move, Scene, Settling, Style } from "./types.d.ts"
 */

/**
 * @typedef {object} Moment  How far a settling has come.
 * @property {Settling} replay
 * @property {Move | undefined} move  the one just made
 * @property {Map<number, Account>} before  the accounts until then, by id
 * @property {Map<number, Account>} accounts
 * @property {Set<number>} dead
 * @property {Set<number>} region  the objects whose references a search has taken off the counts
 * @property {Move[]} earlier  the moves before this one
 */

const code = [
  "count changed cells and roots",
  "for each young object:",
  "  if held: count its cells",
  "  else: it is dead",
  "while some count is 0:",
  "  it is dead; uncount its cells",
  "no support: it is a suspect",
  "if short, search a suspect:",
  "  uncount its cells; repeat for",
  "    all that lose their support",
  "  still held: alive; recount",
  "  the rest is dead",
  "write off the dead",
  "move the young into holes",
];

/** @type {Record<Move["kind"], number[]>} */
const linesOf = {
  countedWrite: [0],
  countedRoot: [0],
  admitted: [1, 2],
  diedYoung: [1, 3],
  unreferenced: [4, 5],
  suspected: [6],
  searchBegun: [7],
  subtracted: [8, 9],
  searchCut: [7],
  survived: [10],
  deadInCycle: [11],
  writtenOff: [12],
  absorbed: [13],
  settlingFails: [],
};

/** @param {Settling} replay */
export const lastSettlingFrame = (replay) => replay.moves.length;

/** @param {Settling} replay @param {number} frame */
function momentAt(replay, frame) {
  const accounts = new Map(
    replay.heap.objects.flatMap(({ id, account }) => (account ? [[id, account]] : [])),
  );
  /** @type {Moment} */
  const moment = {
    replay,
    move: undefined,
    earlier: replay.moves.slice(0, Math.max(frame - 1, 0)),
    before: accounts,
    accounts,
    dead: new Set(),
    region: new Set(),
  };
  for (const move of replay.moves.slice(0, frame)) {
    const { kind, id } = move;
    moment.move = move;
    moment.before = new Map(accounts);
    for (const [changed, account] of Object.entries(move.accounts)) {
      if (account) accounts.set(Number(changed), account);
      else accounts.delete(Number(changed));
    }

    if (kind === "subtracted") moment.region.add(id);
    if (kind === "survived" || kind === "deadInCycle") moment.region.delete(id);
    if (kind === "diedYoung" || kind === "unreferenced" || kind === "deadInCycle")
      moment.dead.add(id);
    if (kind === "searchCut" || isEnding(move)) moment.region.clear();
    if (isEnding(move)) moment.dead = new Set(replay.dead);
  }
  return moment;
}

/** @param {Move | undefined} move */
const isEnding = (move) => ["writtenOff", "absorbed", "settlingFails"].includes(move?.kind ?? "");

/**
 * The ledger unlists a suspect just before it searches from it, and leaves one listed that has
 * found support again. Neither shows.
 * @param {Moment} moment @param {number} id
 */
function isSuspect({ move, accounts, dead }, id) {
  const account = accounts.get(id);
  if (move?.kind === "searchBegun" && move.id === id) return true;
  return Boolean(account?.suspect && account.support === 0 && !dead.has(id));
}

/** @param {Moment} moment @param {HeapObject} object @returns {Style} */
function styleOf(moment, { id }) {
  const { move, accounts, dead, region } = moment;
  const current = id === move?.id || (move?.kind === "countedRoot" && id === move.n);
  if (dead.has(id)) return { look: "garbage", mark: "✗", word: "dead", current };
  if (region.has(id)) return { look: "region", mark: "−", current };
  if (isSuspect(moment, id)) return { look: "suspect", mark: "?", current };
  return { look: accounts.has(id) ? "live" : "plain", current };
}

/** @param {Settling} replay @param {number} frame @returns {Scene} */
export function settlingScene(replay, frame) {
  const moment = momentAt(replay, frame);
  const { move, accounts, dead, region } = moment;
  const { heap } = replay;

  const ranks = [...accounts]
    .sort(([, a], [, b]) => a.rank - b.rank)
    .map(([id]) => ({ text: `&${id}`, current: id === move?.id }));
  return {
    sentence: move ? narrate(moment, move) : narrateStart(moment),
    code,
    currentLines: move ? linesOf[move.kind] : [],
    lists: [
      {
        title: "Roots",
        items: around(
          heap.roots.map(({ name, text }) => ({ text: `${name} = ${text}` })),
          8,
        ),
      },
      { title: "By rank, lowest first", items: around(ranks, 14) },
    ],
    memory:
      move?.kind === "absorbed" && replay.after ? absorbing(moment, replay.after) : space(moment),
    graph: {
      heap,
      style: (o) => styleOf(moment, o),
      detail: accountDetail((o) => (dead.has(o.id) ? "dead" : accounts.get(o.id))),
      arrowLook(o, offset) {
        if (dead.has(o.id) || region.has(o.id)) return "off";
        const holder = accounts.get(o.id);
        const target = accounts.get(o.cells[offset].target ?? 0);
        return holder && target && holder.rank >= target.rank ? "weak" : "";
      },
    },
    legend: [
      ["live", "counted"],
      ["plain", "young"],
      ["suspect", "suspect ?"],
      ["region", "in the search −"],
      ["garbage", "dead ✗"],
    ],
    note:
      "An object's count is the references to it. Its support (sup) is those from a root, " +
      "or from an " +
      "object of lower rank; a hollow arrow gives none. If everything has support, " +
      "everything is reachable.",
  };
}

/**
 * Returns the space as the settling found it, less what it has written off.
 * @param {Moment} moment
 * @returns {Memory}
 */
function space(moment) {
  const {
    replay: { heap },
    move,
    dead,
  } = moment;
  const areGone = move?.kind === "writtenOff" || move?.kind === "absorbed";
  const objects = heap.objects.filter((o) => o.len > 0);
  const blocks = objects.map((o) =>
    areGone && dead.has(o.id)
      ? holeBlock(o)
      : objectBlock(heap, o, styleOf(moment, o), { focus: 0 }),
  );

  const inFocus =
    objects.find((o) => styleOf(moment, o).current) ?? objects.find((o) => dead.has(o.id));
  const strip = {
    name: "from",
    title: "The space",
    blocks: [...blocks, ...heap.gaps.map(holeBlock), ...freeBlocks(heap.top, heap.limit)],
    focus: [(inFocus ?? objects.at(-1))?.pos ?? 0],
    end: Math.max(heap.top, heap.limit),
    rows: 2,
  };
  return { strips: [strip], arrows: [] };
}

/**
 * Returns each object that the settling has moved, as it was and as it is.
 * @param {Heap} before
 * @param {Heap} after
 */
function movers(before, after) {
  return before.objects.flatMap((was) => {
    const now = after.objects.find((o) => o.id === was.id);
    return now && now.pos !== was.pos ? [{ was, now }] : [];
  });
}

/**
 * Returns the space before and after the young survivors move.
 * @param {Moment} moment
 * @param {Heap} after
 * @returns {Memory}
 */
function absorbing(moment, after) {
  const [first] = space(moment).strips;
  const objects = after.objects.filter((o) => o.len > 0);
  const blocks = objects.map((o) => objectBlock(after, o, { look: "live" }, { focus: 0 }));

  /** @type {Arrow[]} */
  const arrows = movers(moment.replay.heap, after)
    .slice(0, 3)
    .flatMap(({ was, now }) => {
      const from = first.blocks.find((block) => block.pos === was.pos);
      const to = blocks.find((block) => block.pos === now.pos);
      if (!from || !to) return [];
      Object.assign(from, { look: "moved", mark: "↓", current: true });
      to.current = true;
      return { from, to, look: "copy" };
    });
  const second = {
    name: "after",
    title: "Afterwards",
    blocks: [...blocks, ...after.gaps.map(holeBlock), ...freeBlocks(after.top, after.limit)],
    focus: arrows.length ? [arrows[0].to.pos] : first.focus,
    end: Math.max(after.top, after.limit),
    rows: 2,
  };
  return {
    strips: [{ ...first, focus: arrows.length ? [arrows[0].from.pos] : first.focus }, second],
    arrows,
  };
}

/** Explains the suspects that no search has come to. @param {Moment} moment */
function narrateSuspects(moment) {
  const ids = [...moment.accounts.keys()].filter((id) => isSuspect(moment, id));
  if (ids.length === 0) return "";
  const subject = ids.length === 1 ? `Object ${ids[0]} is` : "Those marked ? are";
  return ` ${subject} still suspect, and may be live or dead: a search waits until room is short.`;
}

/** @param {Moment} moment */
function narrateStart(moment) {
  const { cause } = moment.replay;
  const why = cause.needsRoom ? "needs room" : "would fit, but a settling is due";
  return (
    `Line ${cause.line}, “${cause.statement}”, ` +
    `${why}.${narrateOldValue(cause)} Instead of collecting, ` +
    `the ledger will bring its counts up to date.${narrateSuspects(moment)} ` +
    "Which objects will the counts prove dead?"
  );
}

/** Says what a move has done to the counts of the objects that live on. @param {Moment} moment */
function narrateChanges({ move, before, accounts }) {
  const changes = Object.keys(move?.accounts ?? {})
    .map(Number)
    .flatMap((id) => {
      const was = before.get(id)?.refs ?? 0;
      const now = accounts.get(id)?.refs ?? was;
      return now === was ? [] : `of &${id} ${now > was ? "rises" : "falls"} to ${number(now)}`;
    });
  if (changes.length === 0) return "";
  const [first, ...rest] = changes;
  const clauses = [first, ...rest.slice(0, 2).map((change) => `that ${change}`)];
  if (rest.length > 2) clauses.push("others change too");
  return ` The count ${new Intl.ListFormat("en").format(clauses)}.`;
}

/**
 * A move does not say which root has changed. The roots are counted in order, so that is known
 * if there is a move for each root that now holds the object.
 * @param {Moment} moment @param {Move} move
 */
function narrateRoot({ replay: { heap, moves } }, move) {
  const { id: lost, n: gained } = move;
  if (!gained) return `A root that held &${lost} has let it go.`;
  const holders = heap.roots.filter((root) => root.target === gained);
  const gains = moves.filter(({ kind, n }) => kind === "countedRoot" && n === gained);
  const isKnown = holders.length === gains.length && heap.moreRoots === 0;
  const name = isKnown && holders[gains.indexOf(move)].name;
  let subject = name ? `The root ${name}` : "A root";
  if (name === "(fill)") subject = "The value that will fill the new cells is a root too. It";
  return lost
    ? `${subject} has moved from &${lost} to &${gained}.`
    : `${subject} now holds &${gained}.`;
}

/** @param {Moment} moment @param {Move} move */
function narrate(moment, move) {
  const { heap, after, skipped } = moment.replay;
  const { id, n } = move;
  const changes = narrateChanges(moment);
  const later = skipped ? `After ${count(skipped, "more move")}, which are not shown: ` : "";
  switch (move.kind) {
    case "countedWrite":
      return (
        `The program has stored in object ${id} since the last settling, ` +
        `and that is counted now.${changes}`
      );
    case "countedRoot":
      return narrateRoot(moment, move) + changes;
    case "admitted":
      return (
        `A root or a counted object has been given the address of the young object ${id}, ` +
        `so its own references count from now on.${changes}`
      );
    case "diedYoung":
      return `Nothing that is counted holds the young object ${id}, so it is dead.`;
    case "unreferenced":
      return (
        `The count of object ${id} is 0, so it is dead, ` +
        `and its own references no longer count.${changes}`
      );
    case "suspected":
      return (
        `Object ${id} is still referred to, but has no support. ` +
        "Perhaps only a dead cycle holds it: it is a suspect."
      );
    case "searchBegun":
      return (
        (moment.earlier.some(({ kind }) => kind === "searchBegun")
          ? "Another search starts"
          : "The counts alone have not freed enough. A search starts") +
        ` from the suspect ${id}, and may look at ${count(n, heap.unit)}.`
      );
    case "subtracted":
      return (
        `The search supposes that object ${id} is dead, ` +
        `and takes its references off the counts.${changes}`
      );
    case "searchCut":
      return (
        `Too much depends on object ${id}. The search puts the counts back, ` +
        "and leaves it for a longer one."
      );
    case "survived":
      return (
        `Object ${id} is held from outside the search, or by a survivor, ` +
        `so it survives this search. It gets the highest rank, which gives it support.${changes}`
      );
    case "deadInCycle":
      return `The count of object ${id} has come to 0, so only the dead refer to it. It is dead too.`;
    case "writtenOff":
      if (n === 0) return `${later}There is nothing to write off.${narrateSuspects(moment)}`;
      return (
        `${later}The dead, ${count(n, heap.unit)}, are written off, ` +
        `with no tracing of what lives. They leave holes.${narrateSuspects(moment)}`
      );
    case "absorbed":
      return after ? narrateAbsorbing(moment, after) + narrateSuspects(moment) : "";
    case "settlingFails":
      return (
        `${later}The ledger has not found enough room. ` +
        "Only a full collection can say that there is none, so one follows."
      );
  }
}

/** @param {Moment} moment @param {Heap} after */
function narrateAbsorbing({ replay: { heap: before, cause }, dead }, after) {
  const used = after.live.size + after.garbage.size;
  const result =
    `That leaves ${number(used)} of ${count(after.limit, after.unit)} in use` +
    (cause.fill ? ", and the new object will go at the top." : ".");
  const [first, ...others] = movers(before, after);
  if (!first) {
    const isWhole = before.objects.length === before.live.objects + before.garbage.objects;
    return `No young object ${isWhole ? "" : "that is shown "}needs to move. ${result}`;
  }
  const { was, now } = first;
  const holes = [...before.gaps, ...before.objects.filter((o) => dead.has(o.id))];
  const fillsHole = holes.some(({ pos, len }) => pos <= now.pos && now.pos < pos + len);
  return (
    `The young object ${was.id} moves from position ${number(was.pos)} ` +
    `${fillsHole ? "into the hole at" : "down to"} ${number(now.pos)}` +
    `${others.length ? ", and others move too" : ""}. ${result}`
  );
}

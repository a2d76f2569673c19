// The sentence for each step of the player. Frame 0 is the start, frame i is the
// recorded visit i-1, and the last frame is the end.

function narrate(replay, frame) {
  if (frame === 0) return narrateStart(replay);
  if (frame > replay.visits.length) return narrateEnd(replay);
  const visit = replay.visits[frame - 1];
  return `${narrateSource(replay, visit)} ${narrateTarget(replay, visit)}`;
}

function narrateStart({ line, statement, before, full }) {
  const cause = line ? `Line ${line}, “${statement.join(" ")}”, needs room. ${narrateTargetRoot(statement)}`
    : `No collection from the run is on record, so this one was run at its end, on ${count(before, "cell")}.`;
  return `${cause} The collector will copy ${full ? "all that the roots reach" : "the young objects that are still reachable"}` +
    " into to-space. What it will never reach is hatched grey.";
}

function narrateTargetRoot([target, , op, , fill]) {
  return op === "alloc" && fill === target ? `The old value of ${target} is a root only because it will fill the new cells.`
    : `The old value of ${target} is not a root.`;
}

function narrateSource(replay, { source, index, value }) {
  if (source === "scan") return `Scan reaches position ${number(index)}, which holds ${value}.`;
  if (source === "remembered") return `The old cell at position ${number(index)} was remembered for holding ${value}.`;
  const root = replay.roots[index];
  if (root.name) return `The root ${root.name} holds ${value}.`;
  if (isFill(replay, root)) return `The new object is to be filled with ${value}, so that is a root too.`;
  return `There is no room even so, and ${replay.statement[0]} keeps its old value, ${value}.`;
}

// After the variables come alloc's second operand and then, if there is no room, the target's old value.
const isFill = ({ statement }, { extra }) => extra === 1 && statement[2] === "alloc";

function rootName(replay, root) {
  return root.name || (isFill(replay, root) ? `${replay.statement[4]} (the fill)` : `${replay.statement[0]} (old value)`);
}

function narrateTarget(replay, { id, first, value }) {
  const { len, pos, to } = replay.objects.find((o) => o.id === id);
  if (to < 0) return `Object ${id} is old, so a minor collection leaves it where it is.`;
  if (!first) return `Object ${id} has been reached already, so there is nothing to do: it stays shared.`;
  if (len === 0) return `Object ${id} is empty: there is nothing to copy, but its id is kept.`;
  return `Object ${id} is copied from position ${number(pos)} to position ${number(to)}, and free advances by ${number(len)}.` +
    ` Only its row in the handle table changes: the address is still ${value}.`;
}

function narrateEnd({ visits, visitCount, before, after, full }) {
  const skipped = visitCount - visits.length;
  return (skipped ? `After ${count(skipped, "more step")}, scan` : "Scan") + " has caught up with free, so all that is reachable is safe. " +
    (full ? "The spaces swap roles" : "The survivors go back beside the old objects") +
    `: ${number(after)} of ${count(before, "cell")} remain. ` +
    (after < before ? "The garbage was never touched, and its ids are free again." : "There was no garbage to free.");
}

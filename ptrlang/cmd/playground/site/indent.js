// The editor's keys for indentation: Enter, Tab, Shift-Tab and a closing brace.

/** Some browsers announce what replace does as if it were being typed. */
let isReplacing = false;

/**
 * Replaces some text so that the browser can undo it.
 * @param {HTMLTextAreaElement} area
 * @param {number} start
 * @param {number} end
 * @param {string} text
 */
function replace(area, start, end, text) {
  if (area.value.slice(start, end) === text) {
    area.setSelectionRange(end, end);
    return;
  }
  area.setSelectionRange(start, end);
  // The command is deprecated, but nothing else adds to the history of edits.
  isReplacing = true;
  const isDone = document.execCommand(text ? "insertText" : "delete", false, text);
  isReplacing = false;
  if (isDone) return;
  area.setRangeText(text, start, end, "end");
  area.dispatchEvent(new Event("input"));
}

/**
 * Returns one level of indentation: that of the first indented line.
 * @param {string} source
 * @param {string} machine
 */
function levelIn(source, machine) {
  const usual = machine === "ptr" ? " " : "  ";
  return source.match(/^(\t| {1,8})(?=[^\s*])/m)?.[1] ?? usual;
}

/** @param {string} line @param {string} machine */
function opensBody(line, machine) {
  if (machine === "ptr") return /^\s*(if|while)\s+[^\s=]/.test(line);
  return /\{\s*(\/\/.*)?$/.test(line);
}

/** @param {string} line @param {string} level */
const outdent = (line, level) =>
  line.startsWith(level) ? line.slice(level.length) : line.replace(/^[ \t]/, "");

/** Returns where the caret's line starts. @param {HTMLTextAreaElement} area */
const lineStartIn = (area) => area.value.slice(0, area.selectionStart).lastIndexOf("\n") + 1;

/**
 * Indents a new line, or a closing brace. A phone's keyboard sends no keys, so this goes by
 * what is about to be typed.
 * @param {HTMLTextAreaElement} area @param {InputEvent} event @param {string} machine
 */
export function indentTyping(area, event, machine) {
  if (isReplacing || event.isComposing) return;
  const { value, selectionStart: start, selectionEnd: end } = area;
  const before = value.slice(lineStartIn(area), start);
  const level = levelIn(value, machine);

  if (event.inputType === "insertLineBreak") {
    event.preventDefault();
    const indentation = before.slice(0, before.length - before.trimStart().length);
    replace(area, start, end, `\n${indentation}${opensBody(before, machine) ? level : ""}`);
  } else if (event.data === "}" && before && !before.trim()) {
    event.preventDefault();
    replace(area, lineStartIn(area), end, `${outdent(before, level)}}`);
  }
}

/**
 * Handles Tab, and Shift-Tab.
 * @param {HTMLTextAreaElement} area
 * @param {KeyboardEvent} event
 * @param {string} machine
 */
export function indentOnTab(area, event, machine) {
  if (event.key !== "Tab" || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  const { value, selectionStart: start, selectionEnd: end } = area;
  const level = levelIn(value, machine);
  if (event.shiftKey) shiftLines(area, (line) => outdent(line, level));
  else if (start < end) shiftLines(area, (line) => level + line);
  else replace(area, start, end, level);
}

/**
 * Changes each line that is selected, or has the caret.
 * @param {HTMLTextAreaElement} area
 * @param {(line: string) => string} shift
 */
function shiftLines(area, shift) {
  const lineStart = lineStartIn(area);
  const { value, selectionStart: start, selectionEnd: end } = area;
  const lineEnd = `${value}\n`.indexOf("\n", Math.max(end - 1, start));
  const old = value.slice(lineStart, lineEnd);
  const text = old
    .split("\n")
    .map((line) => line && shift(line))
    .join("\n");
  replace(area, lineStart, lineEnd, text);

  const caret = Math.max(start + text.length - old.length, lineStart);
  if (start === end) area.setSelectionRange(caret, caret);
  else area.setSelectionRange(lineStart, lineStart + text.length);
}

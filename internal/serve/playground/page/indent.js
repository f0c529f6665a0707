// Indents as the user types. Tab indents too, so Escape frees it to leave the editor.

const unit = "  ";
const closers = { "{": "}", "[": "]", "(": ")" };

// Replaces a range as typing would, so that it can be undone.
export function type(input, start, end, text) {
  input.setSelectionRange(start, end);
  document.execCommand(text ? "insertText" : "delete", false, text);
}

export function setUpIndentation(input) {
  let isTabFree = false;
  input.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.isComposing || event.ctrlKey || event.metaKey || event.altKey || event.key === "Shift") return;
    const mayLeave = isTabFree;
    isTabFree = event.key === "Escape";
    if (event.key === "Enter") breakLine(input);
    else if (event.key === "Tab" && !mayLeave) shift(input, event.shiftKey);
    else return Object.values(closers).includes(event.key) && outdent(input);
    event.preventDefault();
  });
}

const lineStart = (text, at) => (at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1);

function breakLine(input) {
  const { value, selectionStart: start, selectionEnd: end } = input;
  const line = value.slice(lineStart(value, start), start);
  const margin = line.match(/^[ \t]*/)[0];
  const closer = closers[line.trimEnd().at(-1)];
  const inner = `\n${margin}${closer ? unit : ""}`;
  type(input, start, end, closer && value[end] === closer ? `${inner}\n${margin}` : inner);
  input.setSelectionRange(start + inner.length, start + inner.length);
}

// A closing bracket that begins a line moves one step out.
function outdent(input) {
  const { value, selectionStart: at, selectionEnd: end } = input;
  const line = value.slice(lineStart(value, at), at);
  if (at === end && line.trim() === "" && line.endsWith(unit)) type(input, at - unit.length, at, "");
}

function shift(input, isOutward) {
  const { value, selectionStart: start, selectionEnd: end } = input;
  if (start === end && !isOutward) return type(input, start, end, unit);
  const from = lineStart(value, start);
  const lines = value.slice(from, end);
  const shifted = isOutward ? lines.replace(/^( {1,2}|\t)/gm, "") : lines.replace(/^(?=.)/gm, unit);
  if (shifted === lines) return;
  type(input, from, end, shifted);
  if (start !== end) input.setSelectionRange(from, from + shifted.length);
}

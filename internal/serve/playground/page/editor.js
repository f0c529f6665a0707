// An editor is a textarea with clear letters, over a painted copy of its text.
// So typing, undoing and screen readers work as in any form.

import { setUpCompletion } from "./completion.js";
import { html } from "./dom.js";
import { paint, sparql, tokens } from "./highlight.js";
import { setUpIndentation } from "./indent.js";

// A longer text is not coloured, since that is done again at each key.
const mostColoured = 40_000;

export class Editor {
  #input;
  #copy;

  constructor(input) {
    this.#input = input;
    this.#copy = input.previousElementSibling;
    input.addEventListener("input", () => this.mark([]));
    input.addEventListener("scroll", () => this.#passOnScrolling());
    setUpCompletion(input, (offset) => this.#boxAt(offset)); // first, so that an open list takes Enter and Tab
    setUpIndentation(input);
  }

  get text() {
    return this.#input.value;
  }

  set text(text) {
    this.#input.value = text;
    this.#input.closest(".editor").scrollTo(0, 0);
    this.mark([]);
  }

  // Paints the text, with the problems underlined.
  mark(problems) {
    const lines = linesOf(this.text).map((pieces, i) => paintLine(pieces, problems.filter((p) => p.line === i + 1)));
    this.#copy.replaceChildren(html("div", {}, lines));
    this.#input.setAttribute("aria-invalid", problems.some((p) => !p.warning));
  }

  // Selects what a problem marks, or else the whole line.
  select({ line, column = 1, length = Infinity }) {
    const lines = this.text.split("\n");
    const before = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    const [start, end] = rangeIn(lines[line - 1] ?? "", { column, length });
    this.#input.focus({ preventScroll: true });
    this.#input.setSelectionRange(before + start, before + end);
    this.#copy.firstChild.children[line - 1]?.scrollIntoView({ block: "nearest" });
  }

  // Returns the rectangle of the character at an offset, as the painted copy has it.
  #boxAt(offset) {
    const lines = this.text.slice(0, offset).split("\n");
    const line = this.#copy.firstChild.children[lines.length - 1];
    const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    let column = lines.at(-1).length;
    for (let text = texts.nextNode(); text; text = texts.nextNode()) {
      if (column <= text.length) {
        const range = document.createRange();
        range.setStart(text, column);
        return range.getBoundingClientRect();
      }
      column -= text.length;
    }
    return line.getBoundingClientRect();
  }

  // The two layers must move together, so only what holds them both may scroll.
  #passOnScrolling() {
    this.#input.closest(".editor").scrollBy(this.#input.scrollLeft, this.#input.scrollTop);
    this.#input.scrollTo(0, 0);
  }
}

// Returns the tokens of each line.
function linesOf(text) {
  const lines = [[]];
  for (const token of text.length > mostColoured ? [{ kind: "plain", text }] : tokens(text, sparql)) {
    token.text.split("\n").forEach((part, i) => {
      if (i > 0) lines.push([]);
      lines.at(-1).push({ kind: token.kind, text: part });
    });
  }
  return lines;
}

// The server counts characters, and JavaScript counts UTF-16 units.
function rangeIn(line, { column = 1, length = 1 }) {
  const characters = [...line];
  return [column - 1, column - 1 + length].map((count) => characters.slice(0, count).join("").length);
}

function paintLine(pieces, problems) {
  if (problems.length === 0) return html("div", { class: "line" }, pieces.map(paint));
  const text = pieces.map((piece) => piece.text).join("");
  const parts = [];
  let at = 0;
  for (const [start, end] of problems.map((p) => rangeIn(text, p)).sort(([a], [b]) => a - b)) {
    if (start < at) continue;
    parts.push(slice(pieces, at, start), html("mark", {}, slice(pieces, start, end)));
    at = end;
  }
  const severity = problems.every((p) => p.warning) ? "warning" : "error";
  return html("div", { class: `line ${severity}` }, parts, slice(pieces, at, text.length));
}

// Paints what lies between two offsets of a line.
function slice(pieces, from, to) {
  let end = 0;
  return pieces.flatMap(({ kind, text }) => {
    const start = end;
    end += text.length;
    const part = text.slice(Math.max(from - start, 0), Math.max(to - start, 0));
    return part ? [paint({ kind, text: part })] : [];
  });
}

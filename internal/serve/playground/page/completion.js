// The list of completions under an editor's caret. It opens in a prefixed name, after PREFIX, and on Ctrl-Space.

import { byId, html } from "./dom.js";
import { type } from "./indent.js";
import { choicesAt } from "./words.js";

const list = byId("completions");

// caretBox returns the rectangle of the character at an offset.
export function setUpCompletion(input, caretBox) {
  let offer = { choices: [] };
  let chosen = 0;
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);

  function close() {
    offer = { choices: [] };
    list.hidden = true;
    input.removeAttribute("aria-activedescendant");
  }

  function open(isAskedFor) {
    offer = choicesAt(input.value, input.selectionStart, isAskedFor);
    if (offer.choices.length === 0) return close();
    list.replaceChildren(...offer.choices.map(item));
    list.hidden = false;
    place(caretBox(offer.start));
    choose(0);
  }

  function item({ text, detail }, i) {
    const pointerdown = (event) => {
      event.preventDefault(); // the editor keeps the focus
      accept(i);
    };
    return html("li", { id: `completion-${i}`, role: "option", pointerdown }, html("span", {}, text), detail && html("small", {}, detail));
  }

  function choose(i) {
    chosen = (i + offer.choices.length) % offer.choices.length;
    [...list.children].forEach((option, j) => option.setAttribute("aria-selected", j === chosen));
    list.children[chosen].scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", list.children[chosen].id);
  }

  function accept(i) {
    const { start, choices } = offer;
    const { text, declaration = "" } = choices[i];
    const end = input.selectionStart;
    if (declaration) type(input, 0, 0, declaration);
    type(input, start + declaration.length, end + declaration.length, text);
    close();
  }

  input.addEventListener("input", (event) => (event.data?.length === 1 || !list.hidden ? open(false) : close()));
  for (const name of ["blur", "pointerdown"]) input.addEventListener(name, close);
  input.addEventListener("keydown", (event) => {
    if (event.key === " " && event.ctrlKey) open(true);
    else if (list.hidden || event.isComposing) return;
    else if (event.key === "ArrowDown") choose(chosen + 1);
    else if (event.key === "ArrowUp") choose(chosen - 1);
    else if ((event.key === "Enter" || event.key === "Tab") && !event.ctrlKey && !event.metaKey) accept(chosen);
    else if (event.key === "Escape") close();
    else return /^(Arrow|Home|End|Page|Enter)/.test(event.key) && close();
    event.preventDefault();
  });
}

// Puts the list below a character, or above it where there is no room.
function place({ left, top, bottom }) {
  const { width, height } = list.getBoundingClientRect();
  list.style.left = `${Math.max(Math.min(left, innerWidth - width), 0)}px`;
  list.style.top = `${bottom + height > innerHeight ? top - height : bottom + 2}px`;
}

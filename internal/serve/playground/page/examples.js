// The buttons of the examples. What the user had written is kept behind one more.

import { byId, html } from "./dom.js";
import { readDraft } from "./form.js";
import { recall, remember } from "./storage.js";

const hasSameTexts = (a, b) => a.query === b.query && a.rules === b.rules;

// Returns markExample, which marks the button of a draft, and keepOwn, to call before the texts are replaced.
export function setUpExamples(examples, open) {
  const own = { title: "Your draft", draft: recall("own") };
  const choices = [...examples, own];

  function keepOwn() {
    const present = readDraft();
    if (!examples.some((example) => hasSameTexts(example.draft, present))) {
      own.draft = present;
      remember("own", present);
    }
  }

  function choose({ draft }) {
    keepOwn();
    open(draft);
  }

  const buttons = choices.map((choice) => html("button", { type: "button", click: () => choose(choice) }, choice.title));
  byId("examples").replaceChildren(...buttons);

  const markExample = (present) =>
    choices.forEach(({ draft }, i) => {
      buttons[i].hidden = !draft;
      buttons[i].setAttribute("aria-current", Boolean(draft) && hasSameTexts(draft, present));
    });
  return { markExample, keepOwn };
}

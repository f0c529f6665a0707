// Draws an explanation, in the JSON of docs/why.md, as a tree.
//
// Steps refer to each other by number, and may be shared or lie on a cycle. So
// a step's premises are built only when it is opened.

import { html, note } from "./dom.js";
import { placeLink, placeName } from "./form.js";
import { highlight, prose } from "./highlight.js";

// How much of a proof is open at first.
const mostOpenSteps = 40;
const deepestOpenStep = 8;

export function explanation({ triple, verdict, remarks = [], steps = [], cycle, attempts = [] }) {
  const tree = new Tree(steps);
  return html(
    "div",
    {},
    html("p", { class: "verdict" }, html("strong", { class: verdict }, verdict), code(triple.text)),
    remarks.map(note),
    steps.length > 0 && (verdict === "true" ? list([tree.step(steps[0], 0)]) : tree.cycle(cycle)),
    attempts.length > 0 && list(attempts.flatMap((attempt) => attempt.failures.map((failure) => tree.failure(attempt, failure)))),
  );
}

class Tree {
  #steps;
  #opened = 0;

  constructor(steps) {
    this.#steps = steps;
  }

  step({ triple, by, premises = [] }, depth) {
    const heading = [code(triple.text), reason(by)];
    if (premises.length === 0) return html("li", {}, html("div", { class: "leaf" }, heading));
    const details = html("details", {}, html("summary", {}, heading));
    const build = () => {
      if (details.children.length === 1) details.append(list(premises.map((p) => this.#premise(p, depth + 1))));
    };
    details.addEventListener("toggle", build);
    details.open = depth < deepestOpenStep && this.#opened++ < mostOpenSteps;
    if (details.open) build();
    return html("li", {}, details);
  }

  #premise(premise, depth) {
    const step = this.#steps[premise.step - 1];
    return step ? this.step(step, depth) : clause(premise);
  }

  // The way from an undefined triple to a cycle, whose last step leads back to an earlier one.
  cycle(first) {
    const items = this.#steps.map(({ triple, by, premises = [] }) => branch([code(triple.text), reason(by)], premises.map((p) => clause(p))));
    const start = this.#steps[first - 1];
    return [list(items), start && html("p", { class: "note" }, "That leads back to ", code(start.triple.text), ", through negation.")];
  }

  failure({ by, for: lacked }, { held = [], failed }) {
    const made = lacked?.text ?? by.template;
    const heading = [made && code(made), reason(by)];
    return branch(heading, [...held.map((p) => clause(p)), clause(failed, "fails")]);
  }
}

// A premise that has no proof of its own.
function clause({ text, undefined: isUndefined, match = [], inputs = [] }, label = isUndefined && "undefined") {
  const heading = [code(text), label && html("span", { class: `label ${label}` }, label)];
  return branch(heading, [...match, ...inputs].map((p) => clause(p)));
}

function branch(heading, items) {
  if (items.length === 0) return html("li", {}, html("div", { class: "leaf" }, heading));
  return html("li", {}, html("details", { open: "" }, html("summary", {}, heading), list(items)));
}

function reason(by) {
  const place = { file: by.file, line: by.line };
  const words = { data: "stated", rule: "rule" }[by.kind];
  const content = words && by.file ? placeLink(place, `${words}, ${placeName(place)}`) : (words ?? by.text);
  return html("span", { class: `label by-${by.kind}` }, content);
}

const list = (items) => html("ul", { class: "tree" }, items);

const code = (text) => html("code", {}, highlight(text, prose));

// Errors and warnings: each is marked in its editor and listed below it. The rest are listed below the results.

import { byId, html } from "./dom.js";
import { editors, placeLink, placeName } from "./form.js";

const lists = new Map([
  ["<query>", byId("query-problems")],
  ["<editor>", byId("rules-problems")],
]);

// The draft is the one that has the problems; a text that has changed since gets no marks.
export function showProblems(all, draft) {
  const problems = [...new Map(all.map((p) => [JSON.stringify(p), p])).values()];
  for (const [file, list] of lists) {
    const own = problems.filter((p) => p.file === file);
    const editor = editors.get(file);
    editor.mark([draft.query, draft.rules].includes(editor.text) ? own : []);
    list.replaceChildren(...own.map(item));
  }
  byId("other-problems").replaceChildren(...problems.filter((p) => !lists.has(p.file)).map(item));
}

export const problemList = (problems) => html("ul", { class: "problems" }, problems.map(item));

export const errorsOf = (reply) => reply.problems.filter((p) => !p.warning);

function item(problem) {
  const { warning, file, column, message, hint } = problem;
  return html(
    "li",
    { class: warning ? "warning" : "error" },
    html("strong", {}, warning ? "Warning" : "Error"),
    file && placeLink(problem, placeName(problem) + (column ? `:${column}` : "")),
    message,
    hint && html("div", { class: "hint" }, hint),
  );
}

// Shows the reply to a run: the program and its result.

import { byId, html, note, plural } from "./dom.js";
import { hex, highlight, sparql } from "./highlight.js";

export function showProgram(reply) {
  for (const form of ["direct", "optimized"]) {
    const text = reply[form];
    byId(form).replaceChildren(text ? html("pre", {}, highlight(text, hex)) : note("There is no program until the errors are mended."));
  }
}

// Returns a few words for the status line.
export function showResult({ holds, rows, triples }) {
  const panel = byId("results");
  const table = rows ?? triples;
  if (table) {
    const noun = rows ? "row" : "triple";
    panel.replaceChildren(table.count ? tableOf(table, noun) : note(`No ${noun}s.`));
    return plural(table.count, noun);
  }
  if (holds !== undefined) {
    panel.replaceChildren(html("p", { class: `answer ${holds}` }, String(holds)));
    return `The answer is ${holds}`;
  }
  panel.replaceChildren(note("There is no result, because of an error."));
  return null;
}

// Returns a notice if the server sent only the first rows.
export function cutNotice({ rows, count }, noun) {
  return rows.length < count && html("p", { class: "cut" }, `Showing the first ${rows.length} of ${plural(count, noun)}.`);
}

function tableOf(table, noun) {
  const cell = (term) => html("td", {}, term ? highlight(term, sparql) : html("span", { class: "unbound" }, "unbound"));
  const head = html("tr", {}, table.columns.map((name) => html("th", { scope: "col" }, name)));
  const body = table.rows.map((row) => html("tr", {}, row.map(cell)));
  return html("div", {}, cutNotice(table, noun), html("table", {}, html("thead", {}, head), html("tbody", {}, body)));
}

// Shows the reply to a run: the program and its result.

import { fetchResult, View } from "./api.js";
import { byId, html, note, plural } from "./dom.js";
import { hex, highlight, sparql } from "./highlight.js";

const paging = new View("run");

// The formats to download, each with its extension.
const formats = {
  row: { csv: "csv", tsv: "tsv", json: "srj", xml: "srx" },
  triple: { trig: "trig", turtle: "ttl", nquads: "nq", ntriples: "nt", jsonld: "jsonld", rdfxml: "rdf" },
};

export function showProgram(reply) {
  for (const form of ["direct", "optimized"]) {
    const text = reply[form];
    byId(form).replaceChildren(text ? html("pre", {}, highlight(text, hex)) : note("There is no program until the errors are mended."));
  }
}

// Returns a few words for the status line.
export function showResult({ holds, rows, triples }, draft) {
  paging.cancel();
  const panel = byId("results");
  const table = rows ?? triples;
  if (table) {
    const noun = rows ? "row" : "triple";
    panel.replaceChildren(...(table.count ? [tableOf(table), toolsFor(table, noun, draft)] : [note(`No ${noun}s.`)]));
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

function tableOf(table) {
  const cell = (term) => html("td", {}, term ? highlight(term, sparql) : html("span", { class: "unbound" }, "unbound"));
  const head = html("tr", {}, table.columns.map((name) => html("th", { scope: "col" }, name)));
  const body = table.rows.map((row) => html("tr", {}, row.map(cell)));
  return html("div", { class: "rows", tabindex: 0 }, html("table", {}, html("thead", {}, head), html("tbody", {}, body)));
}

// The buttons that turn the page, and that download the whole result.
function toolsFor({ rows, count, offset, pageSize }, noun, draft) {
  const words = html("span", { role: "status" }, `${(offset + 1).toLocaleString("en")} to ${(offset + rows.length).toLocaleString("en")} of ${plural(count, noun)}`);

  function turner(label, to) {
    async function click() {
      const reply = await paging.ask({ ...draft, offset: to });
      if (!reply) return;
      if (!reply.rows && !reply.triples) return words.replaceChildren(reply.problems[0].message);
      showResult(reply, draft);
      byId(label).focus();
    }
    return html("button", { type: "button", id: label, click, disabled: (to < 0 || to >= count) && "" }, label);
  }

  const choice = html("select", { "aria-label": "Format to download" }, Object.keys(formats[noun]).map((name) => html("option", {}, name)));
  async function download() {
    try {
      const href = URL.createObjectURL(await fetchResult(draft, choice.value));
      html("a", { href, download: `result.${formats[noun][choice.value]}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      words.replaceChildren(error.message);
    }
  }

  const turners = count > pageSize && [turner("Previous", offset - pageSize), turner("Next", offset + pageSize)];
  return html("div", { class: "tools" }, turners, words, choice, html("button", { type: "button", click: download }, "Download"));
}

// The tab of derived triples, each of which leads to its proof. It asks the server only while it is open.

import { View } from "./api.js";
import { byId, html, note, plural } from "./dom.js";
import { highlight, prose } from "./highlight.js";
import { errorsOf, problemList } from "./problems.js";
import { explanation } from "./proof.js";
import { cutNotice } from "./results.js";

const derived = new View("derived");
const proof = new View("proof");
const invitation = "Choose a triple to see its proof, or type any triple or pattern to learn why it is there or missing.";

let draft = null; // of the last run
let isListed = false;

byId("ask").addEventListener("submit", (event) => {
  event.preventDefault();
  explain(byId("triple").value, null);
});

export function resetDerived(ran) {
  draft = ran;
  isListed = false;
  derived.cancel();
  proof.cancel();
  byId("triples").replaceChildren();
  byId("proof").replaceChildren(note(invitation));
}

export function stopDerived() {
  resetDerived(draft);
  byId("triples").replaceChildren(note("Stopped."));
}

export async function listDerived() {
  if (isListed || byId("derived").hidden) return;
  isListed = true;
  byId("triples").replaceChildren(note("Deriving…"));
  const reply = await derived.ask(draft);
  if (reply) byId("triples").replaceChildren(...listsOf(reply));
}

function listsOf(reply) {
  if (!reply.inferred) return [problemList(errorsOf(reply))];
  const lists = [listOf(reply.undefined, "undefined triple"), listOf(reply.inferred, "derived triple")].filter(Boolean);
  return lists.length ? lists : [note("No rule or entailment adds anything to the data.")];
}

function listOf(table, noun) {
  if (table.count === 0) return null;
  const items = table.rows.map((row, i) => html("li", {}, tripleButton(row, table.goals[i])));
  return html("div", {}, html("h3", {}, plural(table.count, noun)), cutNotice(table, "triple"), html("ul", {}, items));
}

function tripleButton([subject, predicate, object, graph], goal) {
  const text = `${subject} ${predicate === "rdf:type" ? "a" : predicate} ${object}`;
  const click = (event) => {
    byId("triple").value = graph ? `${text} ${graph}` : text;
    explain(goal, event.currentTarget);
  };
  const attributes = goal ? { click } : { disabled: "", title: "This triple is too long to ask about" };
  return html("button", attributes, highlight(graph ? `${text} in ${graph}` : text, prose));
}

async function explain(triple, button) {
  byId("triples").querySelector("[aria-current]")?.removeAttribute("aria-current");
  button?.setAttribute("aria-current", true);
  byId("proof").replaceChildren(note("Looking for the reason…"));
  const reply = await proof.ask({ ...draft, triple });
  if (!reply) return;
  byId("proof").replaceChildren(reply.proof ? explanation(reply.proof) : problemList(errorsOf(reply)));
  if (button) byId("why").scrollIntoView({ block: "nearest" });
}

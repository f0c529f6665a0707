// The draft: the two editors and the switches.

import { byId, html } from "./dom.js";
import { Editor } from "./editor.js";

// The editors, by the names that the server gives their texts.
export const editors = new Map([
  ["<query>", new Editor(byId("query"))],
  ["<editor>", new Editor(byId("rules"))],
]);

const switches = ["join", "semantics", "entailment"];

export function readDraft() {
  return {
    query: editors.get("<query>").text,
    rules: editors.get("<editor>").text,
    ...Object.fromEntries(switches.map((name) => [name, byId(name).value])),
    serverData: byId("server-data").checked,
  };
}

export function writeDraft(draft) {
  editors.get("<query>").text = draft.query;
  editors.get("<editor>").text = draft.rules;
  for (const name of switches) byId(name).value = draft[name];
  byId("server-data").checked = draft.serverData;
}

// Returns a place as a button that leads to it, or as text if it is in a file of the server's.
export function placeLink(place, label) {
  const editor = editors.get(place.file);
  if (!editor || !place.line) return html("span", { class: "place" }, label);
  return html("button", { type: "button", class: "place", click: () => editor.select(place) }, label);
}

export function placeName({ file, line }) {
  if (!line) return file;
  return editors.has(file) ? `line ${line}` : `${file}:${line}`;
}

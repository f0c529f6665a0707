// Says what could complete the word before the caret.

import { sparql, tokens } from "./highlight.js";

const mostChoices = 50;
const plainLocalName = /^[\p{L}\p{N}_]([\p{L}\p{N}_.-]*[\p{L}\p{N}_-])?$/u;

// What the server has found in the data and the rules. Prefixes are [name, IRI].
let known = { prefixes: [], predicates: [], classes: [] };

export function learnWords(words) {
  known = words ?? known;
}

// Returns where the word starts, and choices: { text, detail } and perhaps a declaration that the text needs.
export function choicesAt(text, caret, isAskedFor) {
  const before = text.slice(0, caret);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  const word = line.match(/[\p{L}\p{N}_:.-]*$/u)[0].replace(/^\.+/, "");
  const rest = line.slice(0, line.length - word.length);
  const start = caret - word.length;
  const last = [...tokens(`${line}x`, sparql)].at(-1).kind;
  if (["comment", "string", "variable"].includes(last) || /<[^\s>]*$/.test(rest)) return { start, choices: [] };

  const declared = new Map(Array.from(text.matchAll(/prefix\s+([^\s:]*):\s*<([^>]*)>/gi), (match) => [match[1], match[2]]));
  const undeclared = known.prefixes.filter(([name]) => !declared.has(name));
  let choices = [];
  if (/prefix\s+$/i.test(rest)) {
    const end = /@prefix\s+$/.test(rest) ? " ." : "";
    choices = undeclared.map(([name, iri]) => ({ text: `${name}: <${iri}>${end}` }));
  } else if (word.includes(":") || isAskedFor) {
    choices = names([...declared, ...undeclared], declared, /(\ba|rdf:type)\s+$/.test(rest));
  }
  const typed = word.toLowerCase();
  const fits = (choice) => choice.text.toLowerCase().startsWith(typed) || (!word.includes(":") && choice.text.toLowerCase().includes(`:${typed}`));
  choices = choices.filter(fits);
  const isComplete = choices.some((choice) => choice.text === word);
  return { start, choices: isComplete && !isAskedFor ? [] : choices.slice(0, mostChoices) };
}

function names(prefixes, declared, wantsClass) {
  const kinds = [["predicate", known.predicates], ["class", known.classes]];
  return (wantsClass ? kinds.slice(1) : kinds).flatMap(([detail, iris]) =>
    iris.map((iri) => {
      const prefix = prefixes.find(([, namespace]) => iri.startsWith(namespace) && plainLocalName.test(iri.slice(namespace.length)));
      if (!prefix) return { text: `<${iri}>`, detail };
      const [name, namespace] = prefix;
      return { text: `${name}:${iri.slice(namespace.length)}`, detail, declaration: declared.has(name) ? "" : `PREFIX ${name}: <${namespace}>\n` };
    }),
  );
}

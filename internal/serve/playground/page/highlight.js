// Colours SPARQL, Turtle and HEX by their tokens. It only paints: the server does the parsing.

import { html } from "./dom.js";

const terms = {
  string: /"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'/,
  iri: /<[^\s<>"{}]*>/,
  name: /(?:[\p{L}_][\p{L}\p{N}_-]{0,40})?:(?!-)(?:[\p{L}\p{N}_.:%-]*[\p{L}\p{N}_-])?/u,
  number: /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/,
};

const word = /[\p{L}_][\p{L}\p{N}_]*/u;

// A language is its kinds of token, of which the first that matches counts.
const language = (kinds) =>
  new RegExp(Object.entries(kinds).map(([kind, pattern]) => `(?<${kind}>${pattern.source})`).join("|"), "gu");

export const sparql = language({
  comment: /#.*/,
  variable: /[?$][\p{L}\p{N}_]+/u,
  ...terms,
  keyword: /@[\w-]+|[\p{L}_][\p{L}\p{N}_]*/u,
});

// Prose has terms among its words, and its keywords are in capitals.
export const prose = language({ variable: /\?[\p{L}\p{N}_]+/u, ...terms, keyword: /[A-Z_]{2,}\b/, plain: word });

export const hex = language({
  comment: /%.*/,
  ...terms,
  keyword: /:-|#\w+|\b(?:not(?: true)?|possible|null|from|order by|limit|offset|distinct|of)\b/,
  external: /&\w+/,
  variable: /[\p{Lu}_?][\p{L}\p{N}_]*/u,
  predicate: /\w{1,80}(?=\()/,
  plain: word,
});

// Yields pieces that together are the whole text.
export function* tokens(text, language) {
  let at = 0;
  for (const match of text.matchAll(language)) {
    if (match.index > at) yield { kind: "plain", text: text.slice(at, match.index) };
    yield { kind: Object.keys(match.groups).find((kind) => match.groups[kind]), text: match[0] };
    at = match.index + match[0].length;
  }
  if (at < text.length) yield { kind: "plain", text: text.slice(at) };
}

export const paint = ({ kind, text }) => (kind === "plain" ? text : html("span", { class: kind }, text));

export const highlight = (text, language) => Array.from(tokens(text, language), paint);

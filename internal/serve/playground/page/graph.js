// Draws the rule graph: arrows lead from a predicate or class to the rules that read it, and on to what they write.

import { byId, html, note, svg } from "./dom.js";
import { editors, placeName } from "./form.js";
import { layOut } from "./layout.js";

const letterWidth = 7.3; // of the monospaced labels
const mostLetters = 32;
const margin = 16;

const meanings = {
  read: "read",
  write: "written",
  optional: "optional",
  negation: "negated",
  aggregate: "aggregated",
  "new-value": "new value",
  overlap: "overlaps",
  refused: "refused cycle",
};

export function showGraph({ graph, noGraph, problems }) {
  const reason = noGraph ?? (graph ? "There is nothing to draw." : `There is no graph: ${problems[0].message}`);
  const content = graph?.nodes.length ? [picture(graph), legend(graph)] : [note(reason)];
  byId("graph").replaceChildren(...content);
}

function picture({ nodes, edges }) {
  const hasGroups = new Set(nodes.map((node) => node.group).filter(Boolean)).size > 1;
  const labels = nodes.map((node) => linesOf(node, hasGroups).map(clipped));
  const sizes = labels.map((lines) => ({
    width: Math.max(...lines.map((line) => line.length)) * letterWidth + 18,
    height: 16 + 14 * lines.length,
  }));
  const { boxes, routes, ...size } = layOut(sizes, edges);
  const [width, height] = [size.width + 2 * margin, size.height + 2 * margin];
  const drawing = svg(
    "svg",
    { viewBox: `${-margin} ${-margin} ${width} ${height}`, role: "group", "aria-label": "How the rules depend on one another" },
    edges.map((edge, i) => arrow(routes[i], kindOf(edge), `${nameOf(nodes[edge.from])} to ${nameOf(nodes[edge.to])}`)),
    nodes.map((node, i) => shape(node, boxes[i], labels[i])),
  );
  // It shrinks to fit its pane, unless the user asks for these sizes.
  Object.assign(drawing.style, { maxWidth: `${width * 1.1}px`, maxHeight: `${height * 1.1}px` });
  drawing.style.setProperty("--width", `${width}px`);
  drawing.style.setProperty("--height", `${height}px`);
  return html("div", { class: "picture" }, drawing);
}

function nameOf(node) {
  if (!editors.has(node.file)) return node.label;
  return node.kind === "query" ? "query" : `rule, ${placeName(node)}`;
}

function linesOf(node, withGroup) {
  if (node.kind === "rule") return ["rule", placeName(node)];
  return withGroup && node.group ? [nameOf(node), node.group] : [nameOf(node)];
}

const clipped = (text) => (text.length > mostLetters ? `${text.slice(0, mostLetters - 1)}…` : text);

const kindOf = (edge) => (edge.refused ? "refused" : edge.kind);

function shape(node, { x, y, width, height }, lines) {
  const editor = editors.get(node.file);
  const select = () => editor.select({ line: node.line });
  const keydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    select();
  };
  const isTopic = node.kind === "predicate" || node.kind === "class";
  return svg(
    "g",
    { class: `node is-${node.kind}${node.refused ? " refused" : ""}`, ...(editor && { role: "button", tabindex: 0, click: select, keydown }) },
    svg("title", {}, nameOf(node), node.group && ` (${node.group})`),
    svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: isTopic ? 15 : 5 }),
    lines.map((line, i) => svg("text", { x, y: y + 14 * i - 7 * (lines.length - 1) }, line)),
  );
}

function arrow(points, kind, title) {
  const tip = points.at(-1);
  const back = tip.x > points.at(-2).x ? -7 : 7;
  const path = [...points.slice(0, -1), { x: tip.x + back, y: tip.y }].map(({ x, y }, i) => {
    if (i === 0) return `M${x} ${y}`;
    const middle = (points[i - 1].x + x) / 2;
    return `C${middle} ${points[i - 1].y} ${middle} ${y} ${x} ${y}`;
  });
  return svg(
    "g",
    { class: `edge ${kind}`, role: title ? "img" : "none" },
    title && svg("title", {}, `${title}: ${meanings[kind]}`),
    svg("path", { d: path.join("") }),
    svg("polygon", { points: `${tip.x},${tip.y} ${tip.x + back},${tip.y - 3.5} ${tip.x + back},${tip.y + 3.5}` }),
  );
}

function legend({ edges }) {
  const sample = (kind) => svg("svg", { width: 30, height: 10 }, arrow([{ x: 0, y: 5 }, { x: 30, y: 5 }], kind, null));
  const kinds = Object.keys(meanings).filter((kind) => edges.some((edge) => kindOf(edge) === kind));
  const zoom = html("li", {}, html("label", {}, html("input", { type: "checkbox" }), "Full size"));
  return html("ul", { class: "legend" }, kinds.map((kind) => html("li", { "aria-hidden": true }, sample(kind), meanings[kind])), zoom);
}

// Lays out a directed graph in columns, from left to right, in Sugiyama's steps:
// turn round the edges that close cycles, rank the nodes, give a long edge a
// waypoint in each column that it crosses, order the columns, and place them.

const columnGap = 40;
const rowGap = 22;
const sweeps = 8;

// Takes sizes ({width, height}) and edges ({from, to}, by index). Returns the
// boxes ({x, y} is the middle), each edge's points, and the size of the whole.
// From an even point to the next an edge crosses a gap, and from an odd one a column.
export function layOut(sizes, edges) {
  const boxes = sizes.map((size) => ({ ...size, rank: 0, left: [], right: [] }));
  const order = finishingOrder(boxes.length, edges).reverse();
  const place = new Map(order.map((node, i) => [node, i]));
  const links = edges.map(({ from, to }) => {
    const isTurned = place.get(from) > place.get(to);
    return { isTurned, start: boxes[isTurned ? to : from], end: boxes[isTurned ? from : to] };
  });
  rank(order.map((node) => boxes[node]), links);

  const columns = [];
  const enter = (box) => (columns[box.rank] ??= []).push(box);
  boxes.forEach(enter);
  const chains = links.map((link) => chain(link, enter));
  const size = position(columns.filter(Boolean));
  const routes = chains.map((segments, i) => {
    const points = segments.flatMap((s) => [port(s.start, "right", s), port(s.end, "left", s)]);
    return links[i].isTurned ? points.reverse() : points;
  });
  return { boxes, routes, ...size };
}

// A depth-first search, from the sources first. Only an edge that closes a cycle leads to a node that finishes later.
function finishingOrder(count, edges) {
  const finished = [];
  const seen = new Set();
  const visit = (node) => {
    if (seen.has(node)) return;
    seen.add(node);
    for (const edge of edges) if (edge.from === node) visit(edge.to);
    finished.push(node);
  };
  const nodes = [...Array(count).keys()];
  nodes.filter((node) => !edges.some((edge) => edge.to === node)).forEach(visit);
  nodes.forEach(visit);
  return finished;
}

// A box comes after all that lead to it, and a source as late as it can.
function rank(sorted, links) {
  const targets = (box) => links.filter((link) => link.start === box && link.end !== box).map((link) => link.end);
  for (const box of sorted) {
    for (const target of targets(box)) target.rank = Math.max(target.rank, box.rank + 1);
  }
  for (const box of sorted) {
    if (box.rank === 0 && targets(box).length > 0) box.rank = Math.min(...targets(box).map((target) => target.rank)) - 1;
  }
}

// Returns a link's segments, each between neighbouring columns.
function chain({ start, end }, enter) {
  const stops = [start];
  for (let rank = start.rank + 1; rank < end.rank; rank++) {
    stops.push({ width: 0, height: 0, rank, left: [], right: [] });
    enter(stops.at(-1));
  }
  return [...stops.slice(1), end].map((stop, i) => {
    const segment = { start: stops[i], end: stop };
    stops[i].right.push(segment);
    stop.left.push(segment);
    return segment;
  });
}

function position(columns) {
  let x = 0;
  for (const column of columns) {
    const width = Math.max(...column.map((box) => box.width));
    for (const box of column) Object.assign(box, { x: x + width / 2, y: 0, reach: (box.width || width) / 2 });
    x += width + columnGap;
    stack(column);
  }
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (const column of columns.toReversed()) align(column, (box) => box.right.map((s) => s.end.y));
    for (const column of columns) align(column, (box) => box.left.map((s) => s.start.y));
  }
  const all = columns.flat();
  const top = all.reduce((least, box) => Math.min(least, box.y - box.height / 2), Infinity);
  for (const box of all) box.y -= top;
  return { width: x - columnGap, height: all.reduce((most, box) => Math.max(most, box.y + box.height / 2), 0) };
}

// Moves each box of a column towards the middle of its neighbours.
function align(column, neighbours) {
  for (const box of column) box.y = neighbours(box).length ? mean(neighbours(box)) : box.y;
  stack(column.sort((a, b) => a.y - b.y));
}

// Pushes boxes apart, and keeps the middle of the column where it was.
function stack(column) {
  const middle = mean(column.map((box) => box.y));
  let floor = -Infinity;
  for (const box of column) {
    box.y = Math.max(box.y, floor + box.height / 2);
    floor = box.y + box.height / 2 + rowGap;
  }
  const shift = middle - mean(column.map((box) => box.y));
  for (const box of column) box.y += shift;
}

// Where a segment meets a box: those on one side are spread out, in the order of their far ends.
function port(box, side, segment) {
  const far = (s) => (side === "left" ? s.start : s.end).y;
  const place = box[side].toSorted((a, b) => far(a) - far(b)).indexOf(segment);
  const offset = (place + 1) / (box[side].length + 1) - 0.5;
  return { x: box.x + (side === "left" ? -box.reach : box.reach), y: box.y + offset * box.height };
}

const mean = (numbers) => numbers.reduce((sum, n) => sum + n, 0) / numbers.length;

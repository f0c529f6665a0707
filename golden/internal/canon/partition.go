package canon

import (
	"cmp"
	"slices"
)

// A partition sorts the vertices of a graph into a sequence of cells. The
// vertices are the graph's nodes, then its edges, and an edge is linked to each
// of its nodes. A cell is known by the place where it starts, which never
// depends on how the nodes were numbered.
//
// A partition is equitable when any two vertices of a cell have equally many
// links, in each role, into every cell. Reaching that takes O(m log n), and
// going back takes no longer than going there did.
type partition struct {
	graph
	firstLink []int32 // by vertex
	links     []link

	vertices    []int32 // cell after cell
	place, cell []int32 // by vertex
	end         []int32 // by cell
	splits      []int32 // the cells, in the order they were made
	trace       []int32 // a record of the splits, equal for isomorphic refinements

	queue  []int32 // the cells that may still split others
	queued []bool  // by cell

	byRole      [][]int32 // the vertices that the current cell is linked to
	hits        []int32   // by vertex: how often it is among them
	hitVertices []int32   // by cell: how many of its vertices are
	hitCells    []int32
}

// A link's role is the position of the node in the edge.
type link struct{ to, role int32 }

// newPartition returns the coarsest equitable partition that keeps colours and
// labels apart.
func newPartition(g graph) *partition {
	nodes, size := len(g.colours), len(g.colours)+len(g.edges)
	p := &partition{graph: g, queued: make([]bool, size)}
	for _, table := range []*[]int32{&p.vertices, &p.place, &p.cell, &p.end, &p.hits, &p.hitVertices} {
		*table = make([]int32, size)
	}
	p.link()

	kinds := slices.Grow(slices.Clone(g.colours), len(g.edges))
	for _, edge := range g.edges {
		kinds = append(kinds, edge.Label)
	}
	for v := range p.vertices {
		p.vertices[v] = int32(v)
	}
	sortBy(p.vertices[:nodes], kinds)
	sortBy(p.vertices[nodes:], kinds)
	cell := int32(0)
	for at, v := range p.vertices {
		if at == 0 || at == nodes || kinds[v] != kinds[p.vertices[at-1]] {
			cell = int32(at)
			p.enqueue(cell)
		}
		p.place[v], p.cell[v], p.end[cell] = int32(at), cell, int32(at)+1
	}
	p.refine(nil)
	return p
}

func sortBy(vertices, keys []int32) {
	slices.SortFunc(vertices, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
}

func (p *partition) link() {
	nodes, roles := len(p.colours), 0
	p.firstLink = make([]int32, len(p.vertices)+1)
	for i, edge := range p.edges {
		p.firstLink[nodes+i], roles = int32(len(edge.Nodes)), max(roles, len(edge.Nodes))
		for _, node := range edge.Nodes {
			p.firstLink[node]++
		}
	}
	for v := range p.vertices {
		p.firstLink[v+1] += p.firstLink[v]
	}
	p.links, p.byRole = make([]link, p.firstLink[len(p.vertices)]), make([][]int32, roles)
	add := func(from, to int32, role int) { // fills each range from its end
		p.firstLink[from]--
		p.links[p.firstLink[from]] = link{to, int32(role)}
	}
	for i, edge := range p.edges {
		for role, node := range edge.Nodes {
			add(node, int32(nodes+i), role)
			add(int32(nodes+i), node, role)
		}
	}
}

func (p *partition) size(cell int32) int32 { return p.end[cell] - cell }

func (p *partition) members(cell int32) []int32 { return p.vertices[cell:p.end[cell]] }

// nodes returns the nodes in their present order.
func (p *partition) nodes() []int32 { return slices.Clone(p.vertices[:len(p.colours)]) }

func (p *partition) enqueue(cell int32) {
	if !p.queued[cell] {
		p.queue, p.queued[cell] = append(p.queue, cell), true
	}
}

// singleOut gives a node a cell of its own, and then is like refine.
func (p *partition) singleOut(node int32, rival []int32) int {
	p.trace = p.trace[:0]
	p.splitBy([]int32{node})
	return p.refine(rival)
}

// refine makes p equitable, and compares the trace with a rival one; any trace
// is less than nil. It gives up as soon as the trace proves greater.
func (p *partition) refine(rival []int32) (comparison int) {
	if rival == nil {
		comparison = -1
	}
	agreed := 0
	for next := 0; next < len(p.queue); next++ {
		cell := p.queue[next]
		p.queued[cell] = false
		if comparison > 0 {
			continue
		}
		p.splitByLinksOf(cell)
		if comparison == 0 {
			comparison = slices.Compare(p.trace[agreed:], rival[agreed:min(len(p.trace), len(rival))])
			agreed = len(p.trace)
		}
	}
	p.queue = p.queue[:0]
	return cmp.Or(comparison, cmp.Compare(len(p.trace), len(rival)))
}

func (p *partition) splitByLinksOf(cell int32) {
	for _, v := range p.members(cell) {
		for _, l := range p.links[p.firstLink[v]:p.firstLink[v+1]] {
			p.byRole[l.role] = append(p.byRole[l.role], l.to)
		}
	}
	for role, linked := range p.byRole {
		p.splitBy(linked)
		p.byRole[role] = linked[:0]
	}
}

// splitBy splits every cell by how often its vertices are listed.
func (p *partition) splitBy(listed []int32) {
	for _, v := range listed {
		cell := p.cell[v]
		if p.size(cell) == 1 {
			continue
		}
		if p.hits[v]++; p.hits[v] > 1 {
			continue
		}
		if p.hitVertices[cell]++; p.hitVertices[cell] == 1 {
			p.hitCells = append(p.hitCells, cell)
		}
		from, to := p.place[v], p.end[cell]-p.hitVertices[cell]
		other := p.vertices[to]
		p.vertices[from], p.vertices[to], p.place[other], p.place[v] = other, v, from, to
	}
	slices.Sort(p.hitCells)
	for _, cell := range p.hitCells {
		p.split(cell)
	}
	p.hitCells = p.hitCells[:0]
}

// split cuts up a cell whose vertices with hits lie at its end. The others stay
// where they are, so they cost nothing.
func (p *partition) split(cell int32) {
	end := p.end[cell]
	start := end - p.hitVertices[cell]
	sortBy(p.vertices[start:end], p.hits)
	piece, hits := cell, int32(0)
	for at := start; at < end; at++ {
		v := p.vertices[at]
		if p.hits[v] != hits {
			hits = p.hits[v]
			// Negated, so that the trace that meets itself first is the least: in a
			// regular graph, short cycles are rare and soon found.
			p.trace = append(p.trace, -at, -hits)
			if at > cell {
				p.end[piece], p.end[at], piece = at, end, at
				p.splits = append(p.splits, at)
			}
		}
		p.place[v], p.cell[v], p.hits[v] = at, piece, 0
	}
	p.hitVertices[cell] = 0

	// What the whole cell and the other pieces leave together, the largest does too.
	spared := cell
	for piece := cell; piece < end && !p.queued[cell]; piece = p.end[piece] {
		if p.size(piece) > p.size(spared) {
			spared = piece
		}
	}
	for piece := cell; piece < end; piece = p.end[piece] {
		if piece != spared {
			p.enqueue(piece)
		}
	}
}

// undo goes back to when p had been split so many times.
func (p *partition) undo(splits int) {
	for _, piece := range slices.Backward(p.splits[splits:]) {
		cell := p.cell[p.vertices[piece-1]]
		for _, v := range p.members(piece) {
			p.cell[v] = cell
		}
		p.end[cell] = p.end[piece]
	}
	p.splits = p.splits[:splits]
}

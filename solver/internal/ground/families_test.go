package ground

import "math/rand/v2"

// This file builds programs of any size whose answers are known.

func with(atoms ...Atom) []Atom { return atoms }

// choice adds an atom that is free to hold or not, and returns it and its opposite.
func choice(p *Program) (yes, no Atom) {
	yes = p.NewAtoms(2)
	p.AddRule(yes, nil, with(yes+1))
	p.AddRule(yes+1, nil, with(yes))
	return yes, yes + 1
}

// corridor is a game in which each position has one move, to the next.
func corridor(positions int) *Program {
	p := &Program{}
	p.NewAtoms(positions)
	for a := range Atom(positions - 1) {
		p.AddRule(a, nil, with(a+1))
	}
	return p
}

func randomGame(positions, moves int) *Program {
	p, random := &Program{}, rand.New(rand.NewPCG(1, 1))
	p.NewAtoms(positions)
	for range moves {
		p.AddRule(Atom(random.IntN(positions)), nil, with(Atom(random.IntN(positions))))
	}
	return p
}

// dominoes is a row of positive loops. Each is unfounded once the one before it
// is, which makes every third atom true. If tied, they all lie on one larger
// loop, with a hub that each of them holds up in turn and a long tail on it.
func dominoes(loops int, tied bool) *Program {
	p := &Program{}
	hub := p.NewAtoms(3*loops) + Atom(3*loops)
	for a := Atom(0); a < hub; a += 3 {
		p.AddRule(a, with(a+1), nil)
		p.AddRule(a+1, with(a), nil)
		p.AddRule(a+2, nil, with(a))
		if a > 0 {
			p.AddRule(a, nil, with(a-1))
		}
	}
	if !tied {
		return p
	}
	tip := p.NewAtoms(loops+1) + Atom(loops)
	for a := hub; a < tip; a++ {
		p.AddRule(a+1, with(a), nil)
	}
	for a := Atom(0); a < hub; a += 3 {
		p.AddRule(hub, with(a), nil)
		p.AddRule(a, with(a+1, tip), nil)
	}
	return p
}

// dilemmas is a row of choices, either side of which implies every third atom.
// If tied, a last atom follows from all of those and joins them into one part.
func dilemmas(choices int, tied bool) *Program {
	p := &Program{}
	var outcomes []Atom
	for range choices {
		yes, no := choice(p)
		outcome := p.NewAtoms(1)
		p.AddRule(outcome, with(yes), nil)
		p.AddRule(outcome, with(no), nil)
		outcomes = append(outcomes, outcome)
	}
	if tied {
		p.AddRule(p.NewAtoms(1), outcomes, nil)
	}
	return p
}

// traps is one part with many choices, each of which leads to a conflict if
// it is guessed false.
func traps(choices int) *Program {
	p := &Program{}
	some := p.NewAtoms(1)
	for range choices {
		_, no := choice(p)
		left, right := choice(p)
		p.AddConstraint(with(no, left), nil)
		p.AddConstraint(with(no, right), nil)
		p.AddRule(some, with(left), nil)
	}
	return p
}

// colouring has an answer set for each way to colour a graph.
func colouring(nodes, colours int, edges [][2]int) *Program {
	p := &Program{}
	p.NewAtoms(nodes * colours)
	has := func(node, colour int) Atom { return Atom(node*colours + colour) }
	for colour := range colours {
		for node := range nodes {
			var others []Atom
			for step := 1; step < colours; step++ {
				others = append(others, has(node, (colour+step)%colours))
			}
			p.AddRule(has(node, colour), nil, others)
		}
		for _, e := range edges {
			p.AddConstraint(with(has(e[0], colour), has(e[1], colour)), nil)
		}
	}
	return p
}

func clique(nodes int) (edges [][2]int) {
	for a := range nodes {
		for b := range a {
			edges = append(edges, [2]int{a, b})
		}
	}
	return edges
}

func randomEdges(nodes, count int) (edges [][2]int) {
	random := rand.New(rand.NewPCG(2, 2))
	for range count {
		from := random.IntN(nodes)
		edges = append(edges, [2]int{from, (from + 1 + random.IntN(nodes-1)) % nodes})
	}
	return edges
}

// tours has an answer set for each directed cycle through all nodes of a graph.
// Without the check for unfounded sets, several smaller cycles would do too.
func tours(nodes int, edges [][2]int) *Program {
	p := &Program{}
	p.NewAtoms(nodes) // reached
	leaving, entering := make([][]Atom, nodes), make([][]Atom, nodes)
	for _, e := range edges {
		for _, arc := range [][2]int{e, {e[1], e[0]}} {
			from, to := arc[0], arc[1]
			taken, _ := choice(p)
			for _, rival := range append(leaving[from], entering[to]...) {
				p.AddConstraint(with(taken, rival), nil)
			}
			leaving[from], entering[to] = append(leaving[from], taken), append(entering[to], taken)
			if from == 0 {
				p.AddRule(Atom(to), with(taken), nil)
			} else {
				p.AddRule(Atom(to), with(taken, Atom(from)), nil)
			}
		}
	}
	for node := range Atom(nodes) {
		p.AddConstraint(nil, with(node))
	}
	return p
}

func grid(rows, columns int) (edges [][2]int) {
	for node := range rows * columns {
		if node%columns > 0 {
			edges = append(edges, [2]int{node - 1, node})
		}
		if node >= columns {
			edges = append(edges, [2]int{node - columns, node})
		}
	}
	return edges
}

package oracle

import (
	"slices"
	"strings"
)

// A path is a predicate if it has no operator.
type path struct {
	operator    string // one of ^ / | ? * + ! {}
	least, most int    // of {}
	operands    []path
	predicates  []term // the predicate, or those that ! excludes, each perhaps after ^
}

func predicate(p term) path { return path{predicates: []term{p}} }

func (p path) String() string {
	switch p.operator {
	case "":
		return p.predicates[0]
	case "!":
		return "(!(" + strings.Join(p.predicates, "|") + "))"
	case "{}":
		return "(" + p.operands[0].String() + p.count() + ")"
	case "^":
		return "(^" + p.operands[0].String() + ")"
	case "/", "|":
		return "(" + spelled(p.operands, p.operator) + ")"
	}
	return "(" + p.operands[0].String() + p.operator + ")"
}

// pairs returns the bag of ends that p connects. An empty end is a variable.
func (p path) pairs(g graph, from, to term) [][2]term {
	var pairs [][2]term
	switch p.operator {
	case "", "!":
		return p.steps(g, from, to)
	case "{}":
		return p.counted(g, from, to)
	case "^":
		for _, pair := range p.operands[0].pairs(g, to, from) {
			pairs = append(pairs, [2]term{pair[1], pair[0]})
		}
	case "|":
		return append(p.operands[0].pairs(g, from, to), p.operands[1].pairs(g, from, to)...)
	case "/":
		seconds := p.operands[1].pairs(g, "", to)
		for _, first := range p.operands[0].pairs(g, from, "") {
			for _, second := range seconds {
				if first[1] == second[0] {
					pairs = append(pairs, [2]term{first[0], second[1]})
				}
			}
			if len(pairs) > 300 {
				panic(tooLarge{})
			}
		}
	default:
		return p.repeated(g, from, to)
	}
	return pairs
}

func (p path) steps(g graph, from, to term) (pairs [][2]term) {
	add := func(a, b term) {
		if (from == "" || from == a) && (to == "" || to == b) {
			pairs = append(pairs, [2]term{a, b})
		}
	}
	isBackward := func(excluded term) bool { return excluded[0] == '^' }
	forward := slices.ContainsFunc(p.predicates, func(excluded term) bool { return !isBackward(excluded) })
	for _, t := range g {
		if forward && slices.Contains(p.predicates, t[1]) == (p.operator == "") {
			add(t[0], t[2])
		}
		if slices.ContainsFunc(p.predicates, isBackward) && !slices.Contains(p.predicates, "^"+t[1]) {
			add(t[2], t[0])
		}
	}
	return pairs
}

func (p path) repeated(g graph, from, to term) (pairs [][2]term) {
	starts := []term{from}
	switch {
	case from == "" && to != "":
		backward := path{operator: p.operator, operands: []path{{operator: "^", operands: p.operands}}}
		return path{operator: "^", operands: []path{backward}}.pairs(g, from, to)
	case from == "":
		starts = nil
		for _, t := range g {
			starts = setOf(starts, []term{t[0], t[2]})
		}
	}
	for _, start := range starts {
		for _, end := range p.reached(g, start) {
			if to == "" || to == end {
				pairs = append(pairs, [2]term{start, end})
			}
		}
	}
	return pairs
}

func (p path) reached(g graph, start term) (reached []term) {
	visit := func(from term) {
		for _, pair := range p.operands[0].pairs(g, from, "") {
			if !slices.Contains(reached, pair[1]) {
				reached = append(reached, pair[1])
			}
		}
	}
	if p.operator != "+" {
		reached = []term{start}
	}
	visit(start)
	for i := 0; i < len(reached) && p.operator != "?"; i++ {
		visit(reached[i])
	}
	return reached
}

// A link is a triple pattern, whose predicate may be a variable or a path.
type link struct {
	from term
	path path
	to   term
}

func (l link) String() string { return l.from + " " + l.path.String() + " " + l.to + " ." }

// bgp is a basic graph pattern. Its blank nodes are variables that it hides.
type bgp []link

func (b bgp) String() string { return spelled(b, " ") }

func (b bgp) apply(w world, left table) table {
	t := unitTable()
	for _, l := range b {
		t = w.joined(t, l.eval(w))
	}
	t.variables = slices.DeleteFunc(t.variables, isBlank)
	for i, row := range t.rows {
		t.rows[i] = row.projected(t.variables)
	}
	return w.joined(left, t)
}

func (l link) eval(w world) table {
	written := []term{l.from, l.to}
	var matches [][]term
	if l.path.operator == "" {
		written = append(written, l.path.predicates[0])
		for _, t := range w.data[w.active] {
			matches = append(matches, []term{t[0], t[2], t[1]})
		}
	} else {
		var ends [2]term
		for i, t := range written {
			if !w.isOpen(t) {
				ends[i] = w.substitute(t)
			}
		}
		for _, pair := range l.path.pairs(w.data[w.active], ends[0], ends[1]) {
			matches = append(matches, pair[:])
		}
	}
	isClosed := func(t term) bool { return !w.isOpen(t) }
	result := table{variables: slices.DeleteFunc(setOf(written, partsOf(l.to)), isClosed)}
	for _, match := range matches {
		row, fits := solution{}, true
		for i, t := range written {
			fits = fits && w.unify(row, t, match[i])
		}
		if fits {
			result.rows = append(result.rows, row)
		}
	}
	return result
}

package entailment

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Literals with one value match each other, while each triple keeps its own
// spelling. So it is the patterns that change, and no triple is copied:
//
//	answer(A, B, V) :- entailed(A, :p, V, default), any_spelling1(B, V).
//	any_spelling1(X1, W) :- entailed(X1, :q, W, default).
//	any_spelling1(X1, W) :- entailed(X1, :q, V, default), equal_value(V, W).
//
// The first atom that binds a variable gives it its spelling.
type valueMatcher struct {
	holdsTriples map[string]bool
	// origins says where the literals in a helper predicate's column get their spelling.
	origins map[column][]origin
	views   []datalog.Rule
	count   int
}

type column struct {
	predicate string
	index     int
}

// An origin is a triple pattern, or the helper whose rule states or computes a literal.
type origin struct {
	subject, predicate datalog.Term
	helper             string
}

// matchByValue lets the literals and variables in patterns match every literal with their value.
func matchByValue(rules []datalog.Rule) []datalog.Rule {
	m := &valueMatcher{holdsTriples: map[string]bool{Entailed: true}, origins: map[column][]origin{}}
	for _, r := range rules {
		if _, ok := MergedFrom(r); ok && len(positiveReads(r)) == 1 && r.Head.Predicate != datalog.Triple {
			m.holdsTriples[r.Head.Predicate] = true // such as the view that GRAPH ?g reads
		}
	}
	for grew := true; grew; {
		grew = false
		for _, r := range rules {
			grew = m.noteOrigins(r) || grew
		}
	}
	matched := make([]datalog.Rule, len(rules))
	for i, r := range rules {
		matched[i] = m.withJoins(r)
	}
	matched = append(matched, m.views...)
	m.views = nil
	for i, r := range matched {
		matched[i] = r.MapReads(func(a datalog.Atom) datalog.Atom { return m.withConstant(a, r) })
	}
	return append(matched, m.views...)
}

// positiveReads returns the indexes of the literals of r that bind variables from a predicate.
func positiveReads(r datalog.Rule) (indexes []int) {
	for i, l := range r.Body {
		switch l.(type) {
		case datalog.Guard: // it holds the values that another rule asks about
			indexes = slices.Insert(indexes, 0, i)
		case datalog.Atom:
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// noteOrigins follows literals into the head of r, and reports whether that found new origins.
func (m *valueMatcher) noteOrigins(r datalog.Rule) (grew bool) {
	if r.Head.Predicate == datalog.Triple || m.holdsTriples[r.Head.Predicate] {
		return false
	}
	for i, t := range r.Head.Args {
		var origins []origin
		if t.IsVariable() {
			_, origins = m.speller(r, t)
		} else if t.Value.Kind() == rdf.KindLiteral {
			origins = []origin{{helper: r.Head.Predicate}}
		}
		at := column{r.Head.Predicate, i}
		for _, o := range origins {
			if !slices.Contains(m.origins[at], o) {
				m.origins[at], grew = append(m.origins[at], o), true
			}
		}
	}
	return grew
}

// originsAt returns the origins of the literals in a column of a. There are none if it holds no literal.
func (m *valueMatcher) originsAt(a datalog.Atom, index int) []origin {
	if !m.holdsTriples[a.Predicate] {
		return m.origins[column{a.Predicate, index}]
	}
	predicate := a.Args[datalog.PredicateColumn]
	if index != datalog.ObjectColumn || predicate.Value == rdf.IRI(vocab.Type) {
		return nil
	}
	return []origin{{subject: a.Args[datalog.SubjectColumn], predicate: predicate}}
}

// A place is an argument of a literal in a body.
type place struct{ literal, index int }

// speller returns the place in r that gives v its spelling, and the origins of
// that spelling. There are none if v cannot be a literal.
func (m *valueMatcher) speller(r datalog.Rule, v datalog.Term) (first place, origins []origin) {
	for _, i := range positiveReads(r) {
		for a := range datalog.Reads(r.Body[i]) {
			for index, t := range a.Args {
				if t != v {
					continue
				}
				found := m.originsAt(a, index)
				if len(found) == 0 {
					return first, nil
				}
				// A literal from VALUES or BIND must be the one in the answer.
				if origins == nil || isComputed(found) && m.holdsTriples[predicateOf(r.Body[first.literal])] {
					first, origins = place{i, index}, found
				}
			}
		}
	}
	for i, l := range r.Body {
		switch l := l.(type) {
		case datalog.External:
			if slices.Contains(l.Outputs, v) && !l.Negated && l.Name != datalog.Skolem {
				return place{literal: i}, []origin{{helper: r.Head.Predicate}}
			}
		case datalog.Comparison:
			if origins == nil && !l.Differ && (l.Left == v || l.Right == v) {
				return place{literal: i}, []origin{{helper: r.Head.Predicate}}
			}
		}
	}
	return first, origins
}

func predicateOf(l datalog.Literal) string {
	a, _ := l.(datalog.Atom)
	return a.Predicate
}

func isComputed(origins []origin) bool {
	return !slices.ContainsFunc(origins, func(o origin) bool { return o.helper == "" })
}

// overlap reports whether two columns may hold the very same match. The
// translation joins such columns to find a row again, as a group finds its
// members, and then the spelling must be the same too.
func overlap(a, b []origin) bool {
	return slices.ContainsFunc(a, func(x origin) bool {
		return slices.ContainsFunc(b, func(y origin) bool {
			sameSubject := x.subject == y.subject || x.subject.IsWildcard() || y.subject.IsWildcard()
			return sameSubject && x.predicate == y.predicate && x.helper == y.helper
		})
	})
}

// withJoins returns r with a view in place of each atom that must match a variable's value.
func (m *valueMatcher) withJoins(r datalog.Rule) datalog.Rule {
	body := slices.Clone(r.Body)
	for i, l := range r.Body {
		body[i] = datalog.MapReads(l, func(a datalog.Atom) datalog.Atom {
			view := a
			for index, t := range a.Args {
				own := m.originsAt(a, index)
				if !t.IsNamed() || len(own) == 0 {
					continue
				}
				first, origins := m.speller(r, t)
				joinsPattern := !isComputed(origins) || !isComputed(own)
				if len(origins) > 0 && first != (place{i, index}) && joinsPattern && !overlap(origins, own) {
					view = m.anySpelling(view, slices.Index(view.Args, t), r)
				}
			}
			return view
		})
	}
	r.Body = body
	return r
}

// anySpelling returns an atom that holds where a does with any spelling of one argument.
func (m *valueMatcher) anySpelling(a datalog.Atom, index int, user datalog.Rule) datalog.Atom {
	m.count++
	name := fmt.Sprint("any_spelling", m.count)
	v, w := datalog.Var("V"), datalog.Var("W")
	view, head := atom(name), atom(name)
	exact := atom(a.Predicate, slices.Clone(a.Args)...)
	for i, t := range a.Args {
		if !t.IsVariable() {
			continue
		}
		exact.Args[i] = datalog.Var(fmt.Sprint("X", i+1))
		if i == index {
			exact.Args[i] = w
		}
		view.Args, head.Args = append(view.Args, t), append(head.Args, exact.Args[i])
	}
	other := datalog.Substitution{w.Variable: v}.Atom(exact)
	m.views = append(m.views,
		datalog.Rule{Head: head, Body: []datalog.Literal{exact}, Origin: user.Origin, Comment: "a variable joins literals by value"},
		datalog.Rule{Head: head, Body: []datalog.Literal{other, atom(EqualValue, v, w)}, Origin: user.Origin})
	return view
}

// withConstant returns a view in place of a pattern whose object is a literal.
// A plain string stays a constant, which an index can find.
func (m *valueMatcher) withConstant(a datalog.Atom, user datalog.Rule) datalog.Atom {
	if !m.holdsTriples[a.Predicate] {
		return a
	}
	object := a.Args[datalog.ObjectColumn].Value
	key, known := values.Key(object)
	if !known || object.Datatype() == vocab.String || object.Language() != "" {
		return a
	}
	s, p, v, g := datalog.Var("S"), datalog.Var("P"), datalog.Var("V"), datalog.Var("G")
	view := datalog.Rule{Head: atom(fmt.Sprint("has_value", len(m.views)+1), s, p, g), Origin: user.Origin}
	view.Comment = "a literal in a pattern matches by value"
	view.Body = []datalog.Literal{
		atom(a.Predicate, s, p, v, g),
		datalog.External{Name: values.Value, Inputs: []datalog.Input{v}, Outputs: []datalog.Term{datalog.Const(key)}},
	}
	m.views = append(m.views, view)
	return atom(view.Head.Predicate, a.Args[datalog.SubjectColumn], a.Args[datalog.PredicateColumn], a.Args[datalog.GraphColumn])
}

package datalog

import (
	"iter"
	"slices"
)

// A Substitution replaces variables, by name, with terms.
type Substitution map[string]Term

// Term returns what s replaces t with, or t.
func (s Substitution) Term(t Term) Term {
	if replacement, ok := s[t.Variable]; ok {
		return replacement
	}
	return t
}

// Terms applies s to each term.
func (s Substitution) Terms(terms []Term) []Term { return mapped(terms, s.Term) }

// Atom applies s to the arguments of a.
func (s Substitution) Atom(a Atom) Atom { return Atom{a.Predicate, s.Terms(a.Args)} }

// Input applies s throughout in.
func (s Substitution) Input(in Input) Input {
	switch in := in.(type) {
	case Term:
		return s.Term(in)
	case Call:
		in.Args = mapped(in.Args, s.Input)
		return in
	case Selection:
		return Selection{s.Terms(in.Template), s.Atom(in.Atom)}
	}
	return in
}

// Literal applies s throughout l.
func (s Substitution) Literal(l Literal) Literal {
	switch l := l.(type) {
	case Atom:
		return s.Atom(l)
	case Negation:
		return Negation{s.Atom(l.Atom), l.OfTruth}
	case Guard:
		return Guard{s.Atom(l.Atom)}
	case Comparison:
		return Comparison{s.Term(l.Left), s.Term(l.Right), l.Differ}
	case External:
		l.Inputs, l.Outputs = mapped(l.Inputs, s.Input), s.Terms(l.Outputs)
		return l
	}
	return l
}

// Body applies s to each literal.
func (s Substitution) Body(body []Literal) []Literal { return mapped(body, s.Literal) }

// Rule applies s to the head and body of r.
func (s Substitution) Rule(r Rule) Rule {
	r.Head, r.Body = s.Atom(r.Head), s.Body(r.Body)
	return r
}

func mapped[T any](items []T, f func(T) T) []T {
	out := slices.Clone(items)
	for i, item := range out {
		out[i] = f(item)
	}
	return out
}

// Terms yields every term of l in written order, inside calls and selections too.
func Terms(l Literal) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		switch l := l.(type) {
		case Atom:
			yieldAll(l.Args, yield)
		case Negation:
			yieldAll(l.Atom.Args, yield)
		case Guard:
			yieldAll(l.Atom.Args, yield)
		case Comparison:
			yieldAll([]Term{l.Left, l.Right}, yield)
		case External:
			_ = yieldInputs(l.Inputs, yield) && yieldAll(l.Outputs, yield)
		}
	}
}

// InputTerms yields every term of the inputs in written order.
func InputTerms(inputs ...Input) iter.Seq[Term] {
	return func(yield func(Term) bool) { yieldInputs(inputs, yield) }
}

// InputVariables returns the named variables of the inputs, each once.
func InputVariables(inputs ...Input) (variables []Term) {
	for t := range InputTerms(inputs...) {
		if t.IsNamed() && !slices.Contains(variables, t) {
			variables = append(variables, t)
		}
	}
	return variables
}

func yieldInputs(inputs []Input, yield func(Term) bool) bool {
	for _, in := range inputs {
		more := true
		switch in := in.(type) {
		case Term:
			more = yield(in)
		case Call:
			more = yieldInputs(in.Args, yield)
		case Selection:
			more = yieldAll(in.Template, yield) && yieldAll(in.Atom.Args, yield)
		}
		if !more {
			return false
		}
	}
	return true
}

func yieldAll(terms []Term, yield func(Term) bool) bool {
	for _, t := range terms {
		if !yield(t) {
			return false
		}
	}
	return true
}

// Reads yields the atoms whose predicates l reads.
func Reads(l Literal) iter.Seq[Atom] {
	return func(yield func(Atom) bool) {
		switch l := l.(type) {
		case Atom:
			yield(l)
		case Negation:
			yield(l.Atom)
		case Guard:
			yield(l.Atom)
		case External:
			for _, in := range l.Inputs {
				if selection, ok := in.(Selection); ok && !yield(selection.Atom) {
					return
				}
			}
		}
	}
}

// MapReads returns l with each atom that it reads replaced by f of it.
func MapReads(l Literal, f func(Atom) Atom) Literal {
	switch l := l.(type) {
	case Atom:
		return f(l)
	case Negation:
		return Negation{f(l.Atom), l.OfTruth}
	case Guard:
		return Guard{f(l.Atom)}
	case External:
		l.Inputs = mapped(l.Inputs, func(in Input) Input {
			if selection, ok := in.(Selection); ok {
				return Selection{selection.Template, f(selection.Atom)}
			}
			return in
		})
		return l
	}
	return l
}

// MapReads returns r with each atom that its body reads replaced by f of it.
func (r Rule) MapReads(f func(Atom) Atom) Rule {
	r.Body = mapped(r.Body, func(l Literal) Literal { return MapReads(l, f) })
	return r
}

// MapExternals returns a copy of p with each external atom replaced by f of it.
func (p *Program) MapExternals(f func(External) Literal) *Program {
	changed := *p
	changed.Rules = mapped(p.Rules, func(r Rule) Rule {
		r.Body = mapped(r.Body, func(l Literal) Literal {
			if call, ok := l.(External); ok {
				return f(call)
			}
			return l
		})
		return r
	})
	return &changed
}

// GlobalVariables returns the variables that stand outside every selection of r.
func (r Rule) GlobalVariables() map[string]bool {
	global := map[string]bool{}
	note := func(t Term) bool {
		if t.IsNamed() {
			global[t.Variable] = true
		}
		return true
	}
	yieldAll(r.Head.Args, note)
	for _, l := range r.Body {
		if external, ok := l.(External); ok {
			external.Inputs = slices.DeleteFunc(slices.Clone(external.Inputs), IsSelection)
			l = external
		}
		Terms(l)(note)
	}
	return global
}

// IsSelection reports whether in is a [Selection].
func IsSelection(in Input) bool {
	_, ok := in.(Selection)
	return ok
}

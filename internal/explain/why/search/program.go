package search

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A predicate is the rules that derive it, or the table of a file.
type predicate struct {
	isTriple bool
	isView   bool // its facts are triples, though perhaps under another graph's name
	file     *store.Table
	solved   *store.Table // its facts, if [Config.Solved] has them

	rules []*Rule
	// byKey lists the rules by the constant that their head has in the key
	// column, and under Free if it has a variable there.
	byKey map[store.ID][]*Rule
}

// keyColumn tells rules apart best: the property of a triple, else the first.
func (p *predicate) keyColumn() int {
	if p.isTriple {
		return 1
	}
	return 0
}

// rulesFor returns the rules that may match a pattern, in written order.
func (p *predicate) rulesFor(pattern []store.ID) []*Rule {
	if len(pattern) <= p.keyColumn() || pattern[p.keyColumn()] == Free {
		return p.rules
	}
	rules := slices.Concat(p.byKey[pattern[p.keyColumn()]], p.byKey[Free])
	slices.SortFunc(rules, func(a, b *Rule) int { return cmp.Compare(a.number, b.number) })
	return rules
}

// A Rule is a rule of the program. It is compiled when first used.
type Rule struct {
	datalog.Rule
	number int
	cost   int32 // what it adds to the height

	slots map[string]int
	head  []argument
	body  []literal
}

// An argument is a variable's slot, a constant, or the wildcard.
type argument struct {
	slot  int
	value store.ID // if slot is noSlot; Free for the wildcard
}

const noSlot = -1

type kind uint8

const (
	inert kind = iota
	positive
	negated
	undecided // the negation of the rule's own head, which makes that undefined
	guard
	equal
	unequal
	computed
)

type literal struct {
	kind      kind
	predicate *predicate
	args      []argument // of an external atom: its outputs
	// isLocal says of each argument that nothing else in the rule uses it.
	isLocal []bool
	ofTruth bool

	external   datalog.External
	inputs     []argument
	selections []selection
	needs      []argument // must be bound first
	evaluate   native.Evaluator
	results    map[string][][]store.ID // of an atom with selections, by inputs
}

type selection struct {
	predicate      *predicate
	args, template []argument
}

func (s *Searcher) predicate(name string) *predicate {
	if s.predicates[name] == nil {
		isTriple := name == datalog.Triple
		s.predicates[name] = &predicate{isTriple: isTriple, isView: isTriple, solved: s.config.Solved[name], byKey: map[store.ID][]*Rule{}}
	}
	return s.predicates[name]
}

func (s *Searcher) addRules(rules []datalog.Rule) {
	for i, written := range rules {
		if written.IsConstraint() {
			continue
		}
		p, r := s.predicate(written.Head.Predicate), &Rule{Rule: written, number: i}
		if _, loads := r.Loads(); p.isTriple && !loads {
			r.cost = 1
		}
		key := Free
		if args := r.Head.Args; len(args) > p.keyColumn() && !args[p.keyColumn()].IsVariable() {
			key = s.config.Terms.Intern(args[p.keyColumn()].Value)
		}
		p.rules, p.byKey[key] = append(p.rules, r), append(p.byKey[key], r)
	}
	for range 2 { // a view may read another
		for _, p := range s.predicates {
			p.isView = p.isView || len(p.rules) > 0 && !slices.ContainsFunc(p.rules, func(r *Rule) bool { return !s.passesTriples(r) })
		}
	}
}

// Loads returns the atom with which a rule reads files, if it starts with one.
func (r *Rule) Loads() (datalog.External, bool) {
	if len(r.Body) == 0 {
		return datalog.External{}, false
	}
	read, ok := r.Body[0].(datalog.External)
	return read, ok && read.Name == datalog.ReadRDF
}

// passesTriples reports whether r hands on triples as they are. Such a rule
// has no origin, or that of a regime, and so no inert atom.
func (s *Searcher) passesTriples(r *Rule) bool {
	if len(r.Head.Args) != datalog.GraphColumn+1 || len(r.Body) == 0 || slices.ContainsFunc(r.Body, s.isInert) {
		return false
	}
	from, ok := r.Body[0].(datalog.Atom)
	return ok && s.IsView(from.Predicate) && slices.Equal(from.Args[:datalog.GraphColumn], r.Head.Args[:datalog.GraphColumn])
}

// IsView reports whether a predicate is triple/4, or holds some of its triples.
func (s *Searcher) IsView(predicate string) bool {
	return s.predicates[predicate] != nil && s.predicates[predicate].isView
}

func (s *Searcher) isInert(l datalog.Literal) bool {
	external, ok := l.(datalog.External)
	return ok && external.Name == s.config.Inert
}

// positions lists the literals from first up to end that need evaluating.
func (r *Rule) positions(first, end int) []int32 {
	positions := make([]int32, 0, end-first)
	for i := first; i < end; i++ {
		if r.body[i].kind != inert {
			positions = append(positions, int32(i))
		}
	}
	return positions
}

func (s *Searcher) compile(r *Rule) {
	r.slots = map[string]int{}
	r.head = s.arguments(r, r.Head.Args)
	uses := map[string]int{}
	for _, l := range append([]datalog.Literal{r.Head}, r.Body...) {
		if !s.isInert(l) {
			for t := range datalog.Terms(l) {
				uses[t.Variable]++
			}
		}
	}
	for _, l := range r.Body {
		r.body = append(r.body, s.literal(r, l, uses))
	}
}

func (s *Searcher) arguments(r *Rule, terms []datalog.Term) []argument {
	args := make([]argument, len(terms))
	for i, t := range terms {
		switch {
		case t.IsWildcard():
			args[i] = argument{noSlot, Free}
		case t.IsVariable():
			if _, known := r.slots[t.Variable]; !known {
				r.slots[t.Variable] = len(r.slots)
			}
			args[i].slot = r.slots[t.Variable]
		default:
			args[i] = argument{noSlot, s.config.Terms.Intern(t.Value)}
		}
	}
	return args
}

func (s *Searcher) literal(r *Rule, l datalog.Literal, uses map[string]int) literal {
	atom := func(k kind, p *predicate, terms []datalog.Term) literal {
		compiled := literal{kind: k, predicate: p, args: s.arguments(r, terms)}
		for _, t := range terms {
			compiled.isLocal = append(compiled.isLocal, t.IsWildcard() || uses[t.Variable] == 1)
		}
		return compiled
	}
	switch l := l.(type) {
	case datalog.Atom:
		return atom(positive, s.predicate(l.Predicate), l.Args)
	case datalog.Guard:
		return atom(guard, s.predicate(l.Atom.Predicate), l.Atom.Args)
	case datalog.Negation:
		compiled := atom(negated, s.predicate(l.Atom.Predicate), l.Atom.Args)
		if compiled.ofTruth = l.OfTruth; len(r.Head.Args) == 0 && l.Atom.Predicate == r.Head.Predicate {
			compiled.kind = undecided
		}
		return compiled
	case datalog.Comparison:
		if l.Differ {
			return atom(unequal, nil, []datalog.Term{l.Left, l.Right})
		}
		return atom(equal, nil, []datalog.Term{l.Left, l.Right})
	}
	call := l.(datalog.External)
	if call.Name == s.config.Inert {
		return literal{}
	}
	external, known := s.config.Externals(call.Name)
	if !known {
		s.fail(r.Origin.Errorf("there is no external atom &%s", call.Name))
		return literal{}
	}
	if source, ok := external.(native.Source); ok {
		file, terms := s.readSource(source, call)
		return atom(positive, file, terms)
	}
	return s.externalAtom(r, call, external)
}

// readSource returns a predicate for a source's table, and the arguments with which to read it.
func (s *Searcher) readSource(source native.Source, call datalog.External) (*predicate, []datalog.Term) {
	table, outputs, err := source.Table(s.ctx, call, s.config.Terms)
	if err != nil {
		s.fail(err)
		return &predicate{}, nil
	}
	terms := make([]datalog.Term, len(outputs))
	for column, output := range outputs {
		terms[column] = call.Outputs[output]
	}
	return &predicate{file: table}, terms
}

func (s *Searcher) externalAtom(r *Rule, call datalog.External, external native.External) literal {
	compiled := literal{kind: computed, external: call, args: s.arguments(r, call.Outputs)}
	var err error
	if compiled.evaluate, err = external.Prepare(call, s.config.Terms); err != nil {
		s.fail(fmt.Errorf("&%s: %w", call.Name, err))
	}
	for _, in := range call.Inputs {
		selected, ok := in.(datalog.Selection)
		if !ok {
			compiled.inputs = append(compiled.inputs, s.arguments(r, slices.Collect(datalog.InputTerms(in)))...)
			continue
		}
		compiled.results = map[string][][]store.ID{}
		compiled.selections = append(compiled.selections,
			selection{s.predicate(selected.Atom.Predicate), s.arguments(r, selected.Atom.Args), s.arguments(r, selected.Template)})
		compiled.needs = append(compiled.needs, s.arguments(r, s.keysOf(r, in))...)
	}
	if compiled.needs = append(compiled.needs, compiled.inputs...); call.Negated {
		compiled.needs = append(compiled.needs, compiled.args...)
	}
	return compiled
}

// keysOf returns the variables that a selection shares with the rest of its rule.
func (s *Searcher) keysOf(r *Rule, selected datalog.Input) []datalog.Term {
	global := datalog.Rule{Head: r.Head, Body: slices.DeleteFunc(slices.Clone(r.Body), s.isInert)}.GlobalVariables()
	return slices.DeleteFunc(slices.Collect(datalog.InputTerms(selected)), func(t datalog.Term) bool { return !global[t.Variable] })
}

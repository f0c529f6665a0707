package rewrite

import (
	"cmp"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// Split gives each graph, RDF predicate and class that is read from triple/4 a
// Datalog predicate of its own, which Program.Parts records. Other
// predicates that carry such a column are specialised in the same way. Only
// what bears on the output remains. p must be safe.
//
// It works top-down. Each pattern that is read gets a version of its predicate.
// The rules that can derive facts of the pattern are restricted to it, which
// puts its constants into their bodies, and those read further patterns.
func Split(p *datalog.Program) *datalog.Program { return SplitWith(p, Supply{}) }

// SplitWith is [Split] for a program that has the supplied rules besides its own.
func SplitWith(p *datalog.Program, supply Supply) *datalog.Program {
	p = spreadComments(nameShown(analysis.WithWrittenOrder(p)))
	var rules []datalog.Rule
	for _, r := range p.Rules {
		if r, ok := solveComparisons(r); ok {
			rules = append(rules, r)
		}
	}
	p = supply.withPlace(withRules(p, rules))
	keys, single := supply.withKeys(findKeyColumns(rules)), map[int]bool{}
	for {
		s := newSplitter(p, keys, single)
		out := dropEmpty(newSurvey(s.run(supply)))
		if (p.Settings.Stable || p.Settings.Ordered) && s.markRepeatedChoices(out) {
			continue
		}
		split := newSurvey(out)
		return gatherComments(keepDefinedParts(keepReachable(split, split.observed())))
	}
}

type splitter struct {
	program *datalog.Program
	keys    keyColumns
	heads   map[string]*headIndex
	names   scope
	// single marks the rules that may not be restricted to narrower patterns.
	single map[int]bool

	versions      []version
	byPattern     map[string]int
	copies        map[string]int // how many rules each predicate's versions may have
	exclusionSets map[string]bool
	rules         []placedRule
}

// A version is a predicate that holds the facts of a pattern.
type version struct {
	pattern
	name string
}

// atom returns the atom of v that stands for a.
func (v version) atom(a datalog.Atom) datalog.Atom {
	return datalog.Atom{Predicate: v.name, Args: v.open(a.Args)}
}

func newSplitter(p *datalog.Program, keys keyColumns, single map[int]bool) *splitter {
	s := &splitter{
		program: p, keys: keys, single: single, heads: map[string]*headIndex{}, names: predicateScope(p),
		byPattern: map[string]int{}, copies: map[string]int{}, exclusionSets: map[string]bool{"": true},
	}
	for i, r := range p.Rules {
		if s.heads[r.Head.Predicate] == nil {
			s.heads[r.Head.Predicate] = &headIndex{columns: keys.of(r.Head)}
		}
		s.heads[r.Head.Predicate].add(keys.pattern(r.Head), i)
	}
	return s
}

func (s *splitter) run(supply Supply) *datalog.Program {
	out := withRules(s.program, nil)
	s.readRoots(&out.Output)
	out.Parts = slices.Clone(out.Parts)
	for next := 0; next < len(s.versions); next++ {
		v := s.versions[next]
		s.define(v)
		s.defineSupplied(v, supply)
		if isTriple(v.Atom) {
			whole := v.tripleAtom()
			out.Parts = append(out.Parts, datalog.Part{Atom: v.atom(whole), Of: whole})
		}
	}
	slices.SortStableFunc(s.rules, func(a, b placedRule) int { return cmp.Compare(a.at, b.at) })
	for _, r := range s.rules {
		out.Rules = append(out.Rules, r.Rule)
	}
	return out
}

// readRoots asks for what the output and the constraints read, and under stable
// semantics for all that may lie on a negative cycle.
func (s *splitter) readRoots(output *datalog.Output) {
	shown := map[string]bool{}
	for _, name := range output.Shown {
		shown[name] = output.Form == datalog.ShowAll
	}
	if output.Form != datalog.ShowAll {
		s.readOutput(output)
	}
	for i, r := range s.program.Rules {
		if r.IsConstraint() {
			s.add(r, i)
		} else if shown[r.Head.Predicate] {
			s.version(everything(r.Head))
		}
		if !r.IsConstraint() && s.program.Settings.Stable && slices.ContainsFunc(r.Body, isNegation) {
			s.version(s.keys.pattern(r.Head))
		}
	}
}

func isNegation(l datalog.Literal) bool {
	_, ok := l.(datalog.Negation)
	return ok
}

// readOutput puts a rule between the output and a version that lacks some of its columns.
func (s *splitter) readOutput(output *datalog.Output) {
	if p := s.keys.pattern(output.Atom); p.isEverything() {
		s.version(p)
		return
	}
	args := variableScope(datalog.Rule{Head: output.Atom}).named(output.Atom.Args)
	read := datalog.Atom{Predicate: output.Atom.Predicate, Args: args}
	output.Atom.Predicate = s.names.fresh("result")
	head := datalog.Atom{Predicate: output.Atom.Predicate, Args: args}
	s.add(datalog.Rule{Head: head, Body: []datalog.Literal{read}}, len(s.program.Rules))
}

// version returns the version for p, which will be defined in its turn.
func (s *splitter) version(p pattern) version {
	key := p.key()
	if i, known := s.byPattern[key]; known {
		return s.versions[i]
	}
	v := version{p, p.Predicate}
	if !p.isEverything() {
		v.name = s.names.fresh(p.name())
	}
	s.byPattern[key] = len(s.versions)
	s.versions = append(s.versions, v)
	if heads := s.heads[p.Predicate]; heads != nil && !isTriple(p.Atom) {
		s.copies[p.Predicate] += len(heads.overlapping(p))
	}
	return v
}

// define writes the rules of v.
func (s *splitter) define(v version) {
	heads := s.heads[v.Predicate]
	if heads == nil {
		return
	}
	var sources copySources
	for _, i := range heads.overlapping(v.pattern) {
		r, ok := v.restrict(s.program.Rules[i])
		if !ok {
			continue
		}
		if home := s.home(i, v.pattern); !home.equal(v.pattern) {
			sources.add(home, i)
			continue
		}
		r.Head = v.atom(r.Head)
		s.add(r, i)
	}
	if len(s.single) == 0 { // otherwise two wide sources may each rely on the other
		sources.keepWidest()
	}
	for _, source := range sources.list {
		s.addCopy(v, source)
	}
}

// home returns the pattern in whose version rule i is evaluated on behalf of p.
// A head that is narrower than p has a version of its own, which p copies, so
// that the rule runs once however many wider patterns there are.
func (s *splitter) home(i int, p pattern) pattern {
	r := s.program.Rules[i]
	switch {
	case s.single[i] && isTriple(r.Head):
		return s.keys.pattern(r.Head)
	case s.single[i]:
		return everything(r.Head)
	case isTriple(r.Head) && !isData(r):
		return p.narrowed(s.keys.pattern(r.Head))
	}
	return p
}

// addCopy writes the rule that copies into v the facts that it shares with a source.
func (s *splitter) addCopy(v version, source copySource) {
	shared := v.narrowed(source.pattern)
	whole := datalog.Atom{Predicate: v.Predicate, Args: scope{}.named(shared.Args)}
	if isTriple(whole) {
		whole = shared.tripleAtom()
	}
	r := s.program.Rules[source.rule]
	r.Head, r.Body = v.atom(whole), []datalog.Literal{s.version(source.pattern).atom(whole)}
	for _, e := range shared.excluded {
		if !slices.Contains(source.excluded, e) {
			r.Body = append(r.Body, datalog.Comparison{Left: whole.Args[e.column], Right: e.graph, Differ: true})
		}
	}
	s.rules = append(s.rules, placedRule{r, source.rule})
}

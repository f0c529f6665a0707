package failures

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// The columns of the search's rows. An example's values follow them.
const (
	siteColumn = iota
	callColumn
	reasonColumn
	valueColumns
)

// mostReaders is how many rules a failure is followed into. Past that, it counts as mattering.
const mostReaders = 16

// A search writes the rules that find the failures which matter to the output.
//
// A call in an OPTIONAL, an EXISTS or a user's rule has a predicate of its own,
// which may hold many rows that its readers never ask about. So the fact that
// a failure has spoilt is followed from reader to reader:
//
//	lost(N, R, T, X)    :- tag(X, T), &failure[xsd:decimal(T)](N, R).
//	failure(1, N, R, T) :- lost(N, R, T, X), bike(X).
type search struct {
	program *datalog.Program
	graph   *analysis.Graph
	readers map[string][]reader
	// affected has the predicates whose facts some failure may have changed.
	affected map[string]bool
	used     map[string]bool
	result   string

	rules  []datalog.Rule
	budget int // of readers, for the site at hand
}

// A reader is a literal of a rule, and the atom in it.
type reader struct {
	rule datalog.Rule
	at   int
	atom datalog.Atom
}

// searchFor returns the program with the rules for each site, and selects what they find.
func searchFor(sites []site, p *datalog.Program) *datalog.Program {
	s := newSearch(p)
	for _, site := range sites {
		s.affect(site.rule.Head.Predicate)
	}
	for i, site := range sites {
		found, conditions := site.failing()
		context, known := site.context()
		s.budget = mostReaders
		s.follow(site.rule, append([]datalog.Term{datalog.Int(int64(i))}, found...), append(context, conditions...), known)
	}
	return s.selecting()
}

func newSearch(p *datalog.Program) *search {
	s := &search{
		program: p, graph: analysis.Dependencies(p.Rules),
		readers: map[string][]reader{}, affected: map[string]bool{}, used: map[string]bool{},
	}
	for _, r := range p.Rules {
		s.used[r.Head.Predicate] = true
		for at, l := range r.Body {
			for a := range datalog.Reads(l) {
				s.used[a.Predicate] = true
				s.readers[a.Predicate] = append(s.readers[a.Predicate], reader{r, at, a})
			}
		}
	}
	s.result = s.newPredicate("failure")
	return s
}

func (s *search) newPredicate(stem string) string {
	name := stem
	for n := len(s.used); s.used[name]; n++ {
		name = fmt.Sprint(stem, n)
	}
	s.used[name] = true
	return name
}

func (s *search) affect(predicate string) {
	if s.affected[predicate] {
		return
	}
	s.affected[predicate] = true
	for _, r := range s.readers[predicate] {
		s.affect(r.rule.Head.Predicate)
	}
}

// follow adds the rules for a failure that spoils a fact of r's head wherever
// body holds. Known has the variables of the head that are right all the same.
func (s *search) follow(r datalog.Rule, row []datalog.Term, body []datalog.Literal, known map[string]bool) {
	var columns []int
	for i, t := range r.Head.Args {
		if !t.IsVariable() || known[t.Variable] {
			columns = append(columns, i)
		}
	}
	readers := s.readers[r.Head.Predicate]
	if len(columns) == 0 || len(readers) == 0 || len(readers) > s.budget || s.matters(r.Head.Predicate) {
		s.rules = append(s.rules, datalog.Rule{Head: datalog.Atom{Predicate: s.result, Args: row}, Body: body, Origin: r.Origin})
		return
	}
	s.budget -= len(readers)
	lost := s.newPredicate("lost")
	lostFact := func(row []datalog.Term, fact datalog.Atom) datalog.Atom {
		a := datalog.Atom{Predicate: lost, Args: slices.Clone(row)}
		for _, i := range columns {
			a.Args = append(a.Args, fact.Args[i])
		}
		return a
	}
	s.rules = append(s.rules, datalog.Rule{Head: lostFact(row, r.Head), Body: body, Origin: r.Origin})
	for _, next := range readers {
		passed := make([]datalog.Term, len(row))
		for i := range passed {
			passed[i] = freshVariable(next.rule, "Found"+strconv.Itoa(i))
		}
		read := lostFact(passed, next.globalAtom())
		_, known := analysis.Schedule([]datalog.Literal{read}, nil, nil)
		s.follow(next.rule, passed, s.restrictions(next, read), known)
	}
}

// matters reports whether every fact of a predicate is taken to matter.
func (s *search) matters(predicate string) bool {
	output := s.program.Output
	component, _ := s.graph.ComponentOf(predicate)
	return predicate == output.Atom.Predicate || slices.Contains(output.Shown, predicate) || s.graph.Components()[component].Recursive
}

// globalAtom returns the atom without the variables that belong to a selection alone.
func (r reader) globalAtom() datalog.Atom {
	global, local := r.rule.GlobalVariables(), datalog.Substitution{}
	for _, t := range r.atom.Args {
		if t.IsNamed() && !global[t.Variable] {
			local[t.Variable] = datalog.Wildcard()
		}
	}
	return local.Atom(r.atom)
}

// restrictions returns a lost fact, and what else the reader's rule asks of it.
// It leaves out all that a failure may have changed, lest one failure hide another.
func (s *search) restrictions(r reader, lost datalog.Atom) []datalog.Literal {
	body := []datalog.Literal{lost}
	for at, l := range r.rule.Body {
		e, isExternal := l.(datalog.External)
		isSafe := at != r.at && (!isExternal || e.Name == datalog.Test || e.Name == datalog.ReadRDF)
		for a := range datalog.Reads(l) {
			isSafe = isSafe && !s.affected[a.Predicate]
		}
		if isSafe {
			body = append(body, l)
		}
	}
	evaluable, _ := evaluableLiterals(body, r.rule)
	return evaluable
}

// selecting returns the whole program, with the rows of all sites padded to one width.
func (s *search) selecting() *datalog.Program {
	width := 0
	for _, r := range s.rules {
		if r.Head.Predicate == s.result {
			width = max(width, len(r.Head.Args))
		}
	}
	for i, r := range s.rules {
		if r.Head.Predicate == s.result {
			s.rules[i].Head.Args = slices.Concat(r.Head.Args, make([]datalog.Term, width-len(r.Head.Args)))
		}
	}
	p := *s.program
	p.Rules = slices.Concat(p.Rules, s.rules)
	p.Output = datalog.Output{Form: datalog.Select, Atom: datalog.Atom{Predicate: s.result}}
	for i := range width {
		column := "C" + strconv.Itoa(i)
		p.Output.Atom.Args = append(p.Output.Atom.Args, datalog.Var(column))
		p.Output.Columns = append(p.Output.Columns, column)
	}
	return &p
}

package clickhouse

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

// Config says how to solve a program. Its fields are those of [native.Config].
type Config struct {
	MaxFacts int64
	Keep     []string
	Stats    bool
	Progress func(facts int64)
}

// An extension is what is known of a predicate. If no fact is undefined, both are one relation.
type extension struct {
	certain, possible *algebra.Relation
	isBorrowed        bool // from the documents
}

func (e extension) isOpen() bool { return e.certain != e.possible }

// A run is one call of [Session.Solve].
type run struct {
	*Session
	Config
	program *datalog.Program
	solved  map[string]extension
	partial bool // some fact is undefined
	derived int64
	// statedFacts counts the facts that the program itself has.
	statedFacts int64
	// callLimit is the most rows that an external atom may give for one input, or 0.
	callLimit int64
	stats     []*native.RuleStats
	statsOf   map[*datalog.Rule]*native.RuleStats // a rule is compiled anew for each step of its cycle
}

// Solve returns the well-founded model of a program, which must be closed.
func (s *Session) Solve(ctx context.Context, program *datalog.Program, config Config) (*Model, error) {
	if err := s.check(program); err != nil {
		return nil, err
	}
	graph := analysis.Dependencies(program.Rules)
	r := &run{Session: s, Config: config, program: program, solved: map[string]extension{}, statsOf: map[*datalog.Rule]*native.RuleStats{}}
	r.callLimit = config.MaxFacts
	if r.callLimit == 0 && analysis.InventsValues(program) {
		r.callLimit = cycle.LeastFacts
	}
	for _, rule := range program.Rules {
		if len(rule.Body) == 0 {
			r.statedFacts++
		}
	}
	if err := r.solveAll(ctx, program, graph, r.lastReads(graph)); err != nil {
		return nil, err
	}
	for i := range program.Rules {
		if rule := &program.Rules[i]; rule.IsConstraint() {
			if err := r.checkConstraint(ctx, rule); err != nil {
				return nil, err
			}
		}
	}
	return &Model{r}, nil
}

func (s *Session) check(program *datalog.Program) error {
	if err := analysis.CheckSafety(program); err != nil {
		return err
	}
	if err := analysis.CheckStratified(program); err != nil {
		return err
	}
	return Check(program, s.inputs.Externals)
}

// lastReads returns, for each component, the predicates that nothing needs after it.
func (r *run) lastReads(graph *analysis.Graph) map[int][]string {
	if r.Keep == nil {
		return nil
	}
	last := map[string]int{}
	for _, rule := range r.program.Rules {
		at := len(graph.Components())
		if !rule.IsConstraint() {
			at, _ = graph.ComponentOf(rule.Head.Predicate)
		}
		for _, l := range rule.Body {
			for atom := range datalog.Reads(l) {
				last[atom.Predicate] = max(last[atom.Predicate], at)
			}
		}
	}
	for _, name := range r.Keep {
		delete(last, name)
	}
	byComponent := map[int][]string{}
	for name, at := range last {
		byComponent[at] = append(byComponent[at], name)
	}
	return byComponent
}

func (r *run) release(name string) {
	if e, ok := r.solved[name]; ok && !e.isBorrowed {
		r.store.Free(e.certain)
		r.store.Free(e.possible)
	}
	delete(r.solved, name)
}

// extension returns the facts of an atom's predicate, of which there are none if no rule derives it.
func (r *run) extension(atom datalog.Atom) extension {
	if e, ok := r.solved[atom.Predicate]; ok {
		return e
	}
	none := r.store.New(len(atom.Args), 0)
	return extension{certain: none, possible: none}
}

// solveAll solves the components of a program in order. After each it releases the predicates of lastReads.
func (r *run) solveAll(ctx context.Context, program *datalog.Program, graph *analysis.Graph, lastReads map[int][]string) error {
	for i, component := range graph.Components() {
		var err error
		switch w := r.newWatch(program, cycle.Of(program, graph, i)); {
		case len(component.Rules) == 0:
		case component.ThroughSelection:
			err = r.solveInSteps(ctx, program, graph.Steps(i), w)
		default:
			err = r.solveComponent(ctx, program, component, w)
		}
		if err != nil {
			return err
		}
		for _, name := range lastReads[i] {
			r.release(name)
		}
	}
	return nil
}

func (r *run) solveComponent(ctx context.Context, program *datalog.Program, component analysis.Component, w *watch) error {
	if first := program.Rules[component.Rules[0]]; len(component.Rules) == 1 && renamesFile(first) {
		facts, _, err := r.documents.facts(ctx, first.Body[0].(datalog.External))
		r.solved[first.Head.Predicate] = extension{facts, facts, true}
		return err
	}
	u, err := r.compileUnit(ctx, program, component)
	if err != nil {
		return err
	}
	u.watch = w
	certain, possible, err := r.wellFounded(ctx, u)
	if err != nil {
		return err
	}
	for _, name := range component.Predicates {
		e := extension{certain: certain[name], possible: possible[name]}
		if e.isOpen() && e.certain.Len() == e.possible.Len() {
			r.store.Free(e.possible)
			e.possible = e.certain
		}
		r.solved[name], r.partial = e, r.partial || e.isOpen()
	}
	if r.partial && program.Settings.Ordered {
		var rules []datalog.Rule
		for _, i := range component.Rules {
			rules = append(rules, program.Rules[i])
		}
		return needsOrder(slices.DeleteFunc(rules, func(rule datalog.Rule) bool { return !r.solved[rule.Head.Predicate].isOpen() }))
	}
	return nil
}

// renamesFile reports whether a rule only gives a name to the facts of &rdf.
func renamesFile(r datalog.Rule) bool {
	if len(r.Body) != 1 {
		return false
	}
	call, ok := r.Body[0].(datalog.External)
	named := slices.DeleteFunc(slices.Clone(call.Outputs), func(t datalog.Term) bool { return !t.IsNamed() })
	return ok && call.Name == datalog.ReadRDF && !call.Negated && slices.Equal(named, r.Head.Args) && len(r.GlobalVariables()) == len(named)
}

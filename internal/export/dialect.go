// Package export exports programs to clingo and SWI-Prolog, which give the
// same rows as the solver or are refused the program.
//
// Joins, recursion, negation and counting are left to the other engine. SPARQL's
// functions are not: neither engine has its numbers, dates or errors. But the
// data is inlined, so the terms that can reach an expression are known
// (values.go), and the expression is exported as a table of its results, which
// the real built-ins compute (table.go). Where a table would be quadratic, terms
// get sort keys instead (keys.go). Only counts and Skolem terms first appear
// while the program runs; those are told apart by their shape.
//
// One lowering serves both engines. What differs is in a [syntax].
package export

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/base/layout"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A syntax holds what one engine writes in its own way. Most are formats.
type syntax struct {
	engine string
	// The prefixes that keep the program's predicates, the export's own and the
	// engine's apart.
	programPrefix, helperPrefix string
	violation                   string // the head of a constraint

	prepare func([]datalog.Rule) []datalog.Rule // a pass that the engine needs, or nil

	differ, less string // of two terms
	isCount      string // whether a term is an integer, and not negative
	negative     string // result, count
	not          string // of a goal that is never undefined
	notUndefined string // of a ground goal that may be
	isTrue       string // of a goal that may be undefined
	count        string // result, tuple, goal: how many distinct tuples
	least        string // result, tuple, goal, a tuple greater than all
	position     string // result, a tuple, any tuple, its goal: the place of the first among those, from 1
}

// An exporter lowers one program.
type exporter struct {
	syntax
	source   *datalog.Program
	prefixes []rdf.Prefix
	rules    []datalog.Rule // of source, with rules for its guards and its output
	graph    *analysis.Graph
	library  *builtins.Library

	columns    map[column]*values
	predicates names
	mentioned  map[string]bool // name/arity
	helpers    int             // how many predicates the export has added
	tabulated  int             // how many rows their tables have
	sorts      bool            // whether any clause uses least or position
	lowered    []lowered       // for each of rules
}

// A lowered rule is the clauses that stand for it, and the tables they read.
type lowered struct{ clauses, tables []layout.Rule }

func newExporter(p *datalog.Program, s syntax) (*exporter, error) {
	if err := analysis.CheckSafety(p); err != nil {
		return nil, err
	}
	e := &exporter{
		syntax: s, source: p, prefixes: p.Prefixes, library: builtins.New(builtins.Options{}),
		columns: map[column]*values{}, mentioned: map[string]bool{},
	}
	if err := e.refuseSteps(); err != nil {
		return nil, err
	}
	if err := analysis.CheckStratified(p); err != nil {
		return nil, err
	}
	answers, err := e.answerRules()
	if err != nil {
		return nil, err
	}
	rules := p.Rules
	if s.prepare != nil {
		rules = s.prepare(rules)
	}
	e.rules = slices.Concat(withoutGuards(rules), answers)
	e.graph = analysis.Dependencies(e.rules)
	e.predicates.reserve("answer", "not")
	return e, nil
}

// refuse words the error for what the engine cannot express.
func (e *exporter) refuse(at source.Span, construct string) *source.Diagnostic {
	return at.Errorf("%s cannot be exported to %s", construct, e.engine).
		WithHint("leave it out of the query, or use the hex dialect, which has everything")
}

// refuseSteps refuses the cycles that the solver solves by one model after another.
func (e *exporter) refuseSteps() error {
	graph := analysis.Dependencies(e.source.Rules)
	for i, c := range graph.Components() {
		isOrdered := c.ThroughNegation && e.source.Settings.Ordered
		if !c.ThroughSelection && !isOrdered {
			continue
		}
		for _, r := range c.Rules {
			rule := e.source.Rules[r]
			for _, l := range rule.Body {
				_, isSelection := l.(datalog.External)
				_, isNegation := l.(datalog.Negation)
				switch {
				case isSelection && readsComponent(graph, l, i):
					return e.refuse(rule.Origin, "an aggregate, LIMIT or OFFSET in a recursion")
				case isNegation && isOrdered && readsComponent(graph, l, i):
					return e.refuse(rule.Origin, "recursion through negation under the ordered semantics")
				}
			}
		}
	}
	return nil
}

func readsComponent(graph *analysis.Graph, l datalog.Literal, component int) bool {
	for atom := range datalog.Reads(l) {
		if of, _ := graph.ComponentOf(atom.Predicate); of == component {
			return true
		}
	}
	return false
}

// cyclicNegation returns a rule with a negation on a cycle, if there is one.
func (e *exporter) cyclicNegation() (datalog.Rule, bool) {
	for i, component := range e.graph.Components() {
		for _, r := range component.Rules {
			for _, l := range e.rules[r].Body {
				if _, ok := l.(datalog.Negation); ok && readsComponent(e.graph, l, i) {
					return e.rules[r], true
				}
			}
		}
	}
	return datalog.Rule{}, false
}

// predicate returns the exported name of one of the program's predicates.
func (e *exporter) predicate(name string) string {
	if name == answerPredicate {
		return "answer"
	}
	return e.programPrefix + e.predicates.of(name, 'p')
}

// helper returns the name of a new predicate.
func (e *exporter) helper(purpose string) string {
	e.helpers++
	return e.helperPrefix + purpose + strconv.Itoa(e.helpers)
}

func signature(predicate string, arity int) string { return predicate + "/" + strconv.Itoa(arity) }

// goal spells an atom, and notes that its predicate must be defined.
func (e *exporter) goal(predicate string, args ...string) string {
	e.mentioned[signature(predicate, len(args))] = true
	return compound(predicate, args...)
}

func (e *exporter) clause(predicate string, args []string, body ...string) layout.Rule {
	return layout.Rule{Predicate: signature(predicate, len(args)), Head: e.goal(predicate, args...), Body: body}
}

// A listing is a lowered program, ready for an engine's declarations around it.
type listing struct {
	clauses []layout.Rule
	derived []string // name/arity of the predicates that have a rule with a body
	empty   []string // and of those that have no clause at all
}

func (e *exporter) listing() listing {
	var l listing
	for _, rule := range e.lowered {
		l.clauses = append(l.clauses, rule.clauses...)
	}
	for _, rule := range e.lowered {
		l.clauses = append(l.clauses, rule.tables...)
	}
	derived, empty := map[string]bool{}, maps.Clone(e.mentioned)
	for _, clause := range l.clauses {
		delete(empty, clause.Predicate)
		if len(clause.Body) > 0 && clause.Head != "" {
			derived[clause.Predicate] = true
		}
	}
	l.derived, l.empty = slices.Sorted(maps.Keys(derived)), slices.Sorted(maps.Keys(empty))
	return l
}

// verbatim adds a paragraph of fixed text.
func verbatim(page *layout.Page, text string) {
	page.Paragraph()
	for line := range strings.SplitSeq(text, "\n") {
		page.Line(line)
	}
}

// Package why explains why a triple is true, missing or undefined, in the terms
// of the user's rules.
//
// The solver runs first, on what the triple can depend on (needs.go), and records
// nothing. Its model then guides a search backwards from the triple (package
// search), over a second translation of the rules in which notes tie literals to
// their clauses (translate.Note). Reading the notes along a derivation, and
// through its helper predicates, gives the premises (premises.go).
//
// proof.go, missing.go and cycle.go each explain one verdict; text.go, json.go
// and dot.go each write one format.
package why

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/explain/why/search"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

// A Model is a solved dataset.
type Model struct {
	// Program and Notes are the annotated translation.
	Program  *datalog.Program
	Notes    []translate.Note
	Prefixes []rdf.Prefix

	Terms *store.Dictionary
	// Externals are those of the solver's run, so that RAND and NOW agree with it.
	Externals func(name string) (native.External, bool)
	// True and Undefined are the facts of triple/4: at least those that files
	// state and those that the goal [Needs].
	True, Undefined *store.Table
	Total           bool // the well-founded model leaves nothing undefined
	// Varies says that an aggregate or a slice may differ between answer sets.
	Varies bool

	// Whole is set if True and Undefined are not all the facts. It returns them
	// all, for the labels of blank nodes, or nil if they are too many.
	Whole func(ctx context.Context) (certain, undefined *store.Table, err error)
	// Settled is set if even the facts that the goal needs are too many. It is the
	// verdict, and True has only some of them, which Program derives without negation.
	Settled Verdict
	// SearchLimit is [search.Config.Limit].
	SearchLimit int64

	// Direct says that True has only those triples of the regime's rules that are
	// axioms under the Direct Semantics, and some that no rule gives.
	Direct bool
	// Generalised is set under a regime, whose rules may pass through triples that
	// RDF forbids. True and Undefined then lack those, and this returns them whole.
	Generalised func(ctx context.Context) (certain, undefined *store.Table, err error)
	// WellFounded is set under ordered semantics. It returns the facts of triple/4
	// that are true before any default is applied.
	WellFounded func(ctx context.Context) (*store.Table, error)

	// Locate returns, for each quad, where the first of the files that has it states it.
	Locate func(ctx context.Context, locations []string, quads []rdf.Quad) ([]source.Position, error)
}

// A quad is a fact of triple/4.
type quad [4]store.ID

// An explainer holds the state of one explanation.
type explainer struct {
	Model
	*search.Searcher
	ctx   context.Context
	short *lexical.Abbreviator

	helpers    map[string]*store.Table
	defaults   *search.Defaults
	printed    []*store.Table // the model before it is generalised
	labels     *blankLabels
	graphNames map[rdf.Term]string
	notes      map[*datalog.Literal]*note
	failures   map[string][]Failure // of helper atoms, by pattern
	goalText   string               // of a missing triple, as a pattern would be spelled
	err        error
}

// Explain explains one triple. The model does not change, but its terms may grow.
func (m Model) Explain(ctx context.Context, goal Goal) (*Explanation, error) {
	x := &explainer{
		Model: m, printed: []*store.Table{m.True, m.Undefined}, ctx: ctx, short: lexical.NewAbbreviator(m.Prefixes),
		graphNames: map[rdf.Term]string{}, notes: map[*datalog.Literal]*note{}, failures: map[string][]Failure{},
	}
	x.helpers = x.solveHelpers()
	x.startSearch()
	asked, err := x.resolve(goal)
	if err != nil {
		return nil, err
	}
	asked, choice := x.instanceOf(goal, asked)
	e := &Explanation{Triple: x.triple(asked), Prefixes: m.Prefixes}
	for column, t := range goal {
		if asked[column] == search.Free {
			e.Triple.Variables[column] = t.Variable
		}
	}
	switch {
	case slices.Contains(asked[:], search.Free) && !m.Varies:
		x.generalise()
		x.explainMissing(e, asked)
	case m.Settled != "":
		x.explainSettled(e, asked)
	case x.Has(asked[:], search.Certain):
		x.explainTrue(e, asked)
	case m.Varies:
		e.Verdict, e.Remarks = Missing, []string{notInEveryAnswerSet, variesRemark}
	case x.Has(asked[:], search.Possible):
		x.generalise()
		x.explainOpen(e, asked)
	default:
		x.generalise()
		x.explainMissing(e, asked)
	}
	if errors.Is(x.Err(), search.ErrLimit) {
		*e = Explanation{Triple: e.Triple, Prefixes: e.Prefixes, Verdict: e.Verdict, Remarks: []string{searchLimitRemark}}
	} else {
		x.fail(x.Err())
	}
	if x.err != nil {
		return nil, x.err
	}
	e.Remarks = append(choice, e.Remarks...)
	if x.labels != nil && x.labels.areOwn {
		e.Remarks = append(e.Remarks, ownLabelsRemark)
	}
	return e, nil
}

func (x *explainer) startSearch() {
	x.Searcher = search.New(x.ctx, search.Config{
		Program: x.Program, Terms: x.Terms, Externals: x.Externals, True: x.True, Undefined: x.Undefined,
		Solved: x.helpers, Limit: x.SearchLimit, Inert: translate.NoteAtom, Defaults: x.defaults,
	})
}

// generalise adds the triples that RDF forbids to the model, and reports whether there may be any.
func (x *explainer) generalise() bool {
	if x.Generalised == nil || x.stopped() {
		return false
	}
	certain, undefined, err := x.Generalised(x.ctx)
	if x.fail(err); err == nil {
		x.True, x.Undefined = certain, undefined
		x.startSearch()
	}
	return err == nil
}

// What can be said under stable semantics.
const (
	notInEveryAnswerSet = "At least one answer set lacks it."
	variesRemark        = "An aggregate, LIMIT or OFFSET may differ between answer sets, so no reason is given for all of them."
)

func (x *explainer) fail(err error) {
	if x.err == nil {
		x.err = err
	}
}

// stopped reports whether the work has become pointless.
func (x *explainer) stopped() bool {
	x.fail(x.ctx.Err())
	return x.err != nil || x.Err() != nil
}

// hasAnswerSets reports whether the rules leave a choice that stable semantics makes.
func (x *explainer) hasAnswerSets() bool { return x.Program.Settings.Stable && !x.Total }

// term returns a term as the user sees it.
func (x *explainer) term(id store.ID) rdf.Term {
	if id == search.Free {
		return rdf.Term{}
	}
	t := x.Terms.Term(id)
	if blanks.Any(t) {
		return x.blankLabels().Of(t)
	}
	return t
}

func (x *explainer) triple(q quad) Triple {
	t := Triple{Quad: rdf.Quad{Subject: x.term(q[datalog.SubjectColumn]), Predicate: x.term(q[datalog.PredicateColumn]), Object: x.term(q[datalog.ObjectColumn])}}
	switch graph := x.term(q[datalog.GraphColumn]); {
	case !datalog.IsSymbol(graph):
		t.Graph = graph
	case graph != datalog.DefaultGraph().Value:
		t.From = x.sourcesOf(graph)
	}
	return t
}

// valueIn returns the value of a term in an instance, or [search.Free].
func (x *explainer) valueIn(in *search.Instance, t datalog.Term) store.ID {
	if t.IsVariable() {
		return in.Value(t)
	}
	return x.Terms.Intern(t.Value)
}

func (x *explainer) valuesIn(in *search.Instance, terms []datalog.Term) []store.ID {
	values := make([]store.ID, len(terms))
	for i, t := range terms {
		values[i] = x.valueIn(in, t)
	}
	return values
}

// A note is a [translate.Note] where it stands in a body.
type note struct {
	translate.Note
	position int
	terms    []datalog.Term
	diagnose native.Evaluator // of a value: gives the reason that it fails
}

// noteAt returns the note at a position of a body, or nil if something else is there.
func (x *explainer) noteAt(body []datalog.Literal, position int) *note {
	atom, ok := body[position].(datalog.External)
	if !ok || atom.Name != translate.NoteAtom {
		return nil
	}
	if x.notes[&body[position]] == nil {
		terms := slices.Collect(datalog.InputTerms(atom.Inputs...))
		x.notes[&body[position]] = &note{Note: x.Notes[translate.NoteNumber(atom)], position: position, terms: terms[1:]}
	}
	return x.notes[&body[position]]
}

// noteFor returns the note that covers a literal: the next one, unless an atom comes first.
func (x *explainer) noteFor(body []datalog.Literal, position int) *note {
	for i := position + 1; i < len(body); i++ {
		if _, isAtom := body[i].(datalog.Atom); isAtom {
			break
		}
		if n := x.noteAt(body, i); n != nil {
			return n
		}
	}
	return nil
}

func (n *note) isPattern() bool {
	return n != nil && (n.Kind == translate.NotesTriple || n.Kind == translate.NotesPath || n.Kind == translate.NotesWayBack)
}

package dataset

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// External returns &rdf or &graphs, each a [native.Source]. They load what is
// not yet loaded, provided that the solver uses the loader's own dictionary.
// With an extension of it they only read what is there.
func (l *Loader) External(name string) (native.External, bool) {
	if name != datalog.ReadRDF && name != datalog.ListGraphs {
		return nil, false
	}
	return atoms{l}, true
}

// atoms implements both external atoms.
type atoms struct{ loader *Loader }

var _ native.Source = atoms{}

// Table implements [native.Source].
func (a atoms) Table(ctx context.Context, call datalog.External, terms *store.Dictionary) (*store.Table, []int, error) {
	if err := checkCall(call); err != nil {
		return nil, nil, err
	}
	locations := make([]string, len(call.Inputs))
	for i, input := range call.Inputs {
		var err error
		if locations[i], err = constantLocation(input); err != nil {
			return nil, nil, err
		}
	}
	return a.table(ctx, call, locations, terms)
}

// Prepare implements [native.External], for files that are named by variables.
func (a atoms) Prepare(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	if err := checkCall(call); err != nil {
		return nil, err
	}
	tuple := make([]store.ID, len(call.Outputs))
	for i, output := range call.Outputs {
		tuple[i] = terms.Intern(output.Value)
	}
	return func(ctx context.Context, in *native.Arguments, emit func([]store.ID)) (err error) {
		locations := make([]string, len(in.Values))
		for i, id := range in.Values {
			if locations[i], err = locationOf(terms.Term(id)); err != nil {
				return err
			}
		}
		table, outputs, err := a.table(ctx, call, locations, terms)
		if err != nil {
			return err
		}
		for i := range table.Len() {
			for column, id := range table.Row(i) {
				tuple[outputs[column]] = id
			}
			emit(tuple)
		}
		return nil
	}, nil
}

func checkCall(call datalog.External) error {
	switch outputs := len(call.Outputs); {
	case call.Name == datalog.ListGraphs && outputs != 1:
		return fmt.Errorf("&graphs has one output, the name of a graph, and not %d", outputs)
	case call.Name == datalog.ReadRDF && outputs != 3 && outputs != 4:
		return fmt.Errorf("&rdf has the outputs (S, P, O) or (S, P, O, Graph), and not %d", outputs)
	}
	for _, input := range call.Inputs {
		if _, isTerm := input.(datalog.Term); !isTerm {
			return errNotAFile
		}
	}
	return nil
}

var errNotAFile = errors.New(`the inputs of &rdf and &graphs name files, as in &rdf["data.ttl"](S, P, O)`)

func constantLocation(input datalog.Input) (string, error) {
	term, _ := input.(datalog.Term)
	return locationOf(term.Value)
}

func locationOf(term rdf.Term) (string, error) {
	if kind := term.Kind(); kind != rdf.KindLiteral && kind != rdf.KindIRI {
		return "", errNotAFile
	}
	return term.Value(), nil
}

func (a atoms) table(ctx context.Context, call datalog.External, locations []string, terms *store.Dictionary) (*store.Table, []int, error) {
	var want Filter
	want.allow(call)
	documents := make([]*Document, len(locations))
	for i, location := range locations {
		var err error
		if documents[i], err = a.document(ctx, location, want, terms); err != nil {
			return nil, nil, err
		}
	}
	facts := a.loader.union(documents)
	if call.Name == datalog.ListGraphs {
		return facts.graphs.table(), []int{0}, nil
	}
	rows, outputs := facts.matching(call.Outputs, terms)
	return rows.table(), outputs, nil
}

func (a atoms) document(ctx context.Context, location string, want Filter, terms *store.Dictionary) (*Document, error) {
	if terms == a.loader.terms {
		return a.loader.Load(ctx, location, want)
	}
	if document, loaded := a.loader.Loaded(location); loaded && document.kept.covers(want) {
		return document, nil
	}
	return nil, fmt.Errorf("%s is not among the loaded data", message.Printable(location))
}

// union returns the merged facts of documents. They are kept by the deepest
// layer that has all the documents, where later queries find them.
func (l *Loader) union(documents []*Document) *facts {
	if len(documents) == 1 {
		return documents[0].facts()
	}
	for l.parent != nil && !slices.ContainsFunc(documents, func(d *Document) bool { return d.loader == l }) {
		l = l.parent
	}
	key := make([]byte, 0, 2*len(documents))
	for _, d := range documents {
		key = binary.AppendUvarint(key, uint64(d.serial))
	}
	merged, known := l.merged.Load(string(key))
	if !known {
		merged, _ = l.merged.LoadOrStore(string(key), mergeFacts(documents))
	}
	return merged.(*facts)
}

// matching returns the smallest relation at hand that has all matches of the
// outputs of &rdf, and which output each of its columns is. A constant
// predicate, class or graph selects the relation. Other constants are left to
// the solver, which has indexes.
func (f *facts) matching(outputs []datalog.Term, terms *store.Dictionary) (*relation, []int) {
	id := func(position int) store.ID {
		known, _ := terms.Lookup(outputs[position].Value)
		return known // Null, which no row has, for a term that the data lacks
	}
	section, positions := f.triples, []int{datalog.SubjectColumn, datalog.PredicateColumn, datalog.ObjectColumn}
	if len(outputs) > datalog.GraphColumn {
		section, positions = f.quads, append(positions, datalog.GraphColumn)
	}
	rows := section.whole
	if !outputs[datalog.PredicateColumn].IsVariable() {
		rows, positions = section.of(id(datalog.PredicateColumn)), slices.Delete(positions, datalog.PredicateColumn, datalog.PredicateColumn+1)
	}
	if len(outputs) > datalog.GraphColumn && !outputs[datalog.GraphColumn].IsVariable() {
		last := len(positions) - 1
		rows, positions = rows.where(last, id(datalog.GraphColumn)), positions[:last]
	}
	if termkey.Of(outputs[datalog.PredicateColumn].Value) == typeKey && !outputs[datalog.ObjectColumn].IsVariable() {
		rows, positions = rows.where(objectColumn, id(datalog.ObjectColumn)), slices.Delete(positions, objectColumn, objectColumn+1)
	}
	return rows, positions
}

package clickhouse

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// The places of a quad, which are also the outputs of &rdf.
const (
	subject = iota
	predicate
	object
	graph
)

// documents holds the quads of all files in one table, sharded by subject, and
// makes a relation of them for each pattern that &rdf is asked for.
type documents struct {
	*Session
	table    cluster.Table
	writer   *cluster.Writer
	loaded   map[string]*document
	patterns map[string]*algebra.Relation
	isA      rdf.Term
}

// A document has a Bloom filter of its predicates and classes. Entailment asks
// for many that no triple has, and each would cost a few statements.
type document struct {
	number int
	marks  [1 << 12]byte
}

func (d *document) mark(id uint64) { d.marks[id>>3%uint64(len(d.marks))] |= 1 << (id & 7) }

func (d *document) mayHave(id uint64) bool {
	return d.marks[id>>3%uint64(len(d.marks))]&(1<<(id&7)) != 0
}

// The marks of a document that has a triple in its default graph, and in a named one.
const (
	hasTriples = iota
	hasQuads
)

func newDocuments(s *Session) *documents {
	return &documents{Session: s, loaded: map[string]*document{}, patterns: map[string]*algebra.Relation{}, isA: rdf.IRI(vocab.Type)}
}

func (d *documents) triplesOn(shard int) int64 {
	if d.writer == nil {
		return 0
	}
	return d.writer.Rows[shard]
}

// Load sends documents to the cluster. Solving does that too, for those not yet there.
func (s *Session) Load(ctx context.Context, locations []string) error {
	for _, location := range locations {
		if _, err := s.documents.load(ctx, location); err != nil {
			return err
		}
	}
	return nil
}

func (d *documents) load(ctx context.Context, location string) (_ *document, err error) {
	if known := d.loaded[location]; known != nil {
		return known, nil
	}
	if d.writer == nil {
		d.table, err = d.cluster.Create(ctx, cluster.Schema{
			Name: "quads", Columns: "document UInt32, c0 UInt64, c1 UInt64, c2 UInt64, c3 UInt64", Key: "c0",
			Engine: cluster.MergeTree("ORDER BY (c1, document)"),
		})
		if err != nil {
			return nil, err
		}
		d.writer = d.cluster.NewWriter(d.table)
	}
	loading := &document{number: len(d.loaded)}
	var row []byte
	err = d.inputs.Quads(ctx, location, func(q rdf.Quad) (err error) {
		var ids [4]uint64
		row = binary.LittleEndian.AppendUint32(row[:0], uint32(loading.number))
		for place, t := range [...]rdf.Term{q.Subject, q.Predicate, q.Object, q.Graph} {
			if ids[place], err = d.terms.number(ctx, t); err != nil {
				return err
			}
			row = binary.LittleEndian.AppendUint64(row, ids[place])
		}
		loading.mark(min(ids[graph], hasQuads))
		if loading.mark(ids[predicate]); q.Predicate == d.isA {
			loading.mark(ids[object])
		}
		return d.writer.Add(ctx, ids[subject], row)
	})
	if err != nil {
		return nil, err
	}
	d.loaded[location] = loading
	return loading, d.writer.Flush(ctx)
}

func readsFiles(call datalog.External) bool {
	return call.Name == datalog.ReadRDF || call.Name == datalog.ListGraphs
}

// facts returns the relation of an &rdf or &graphs atom, and the outputs that
// its columns stand for. It lasts as long as the session.
func (d *documents) facts(ctx context.Context, call datalog.External) (*algebra.Relation, []datalog.Term, error) {
	var locations []string
	for t := range datalog.InputTerms(call.Inputs...) {
		locations = append(locations, t.Value.Value())
	}
	outputs, pattern := call.Outputs, fmt.Sprintf("%s %q", call.Name, locations)
	find := func() (*algebra.Relation, error) { return d.graphs(ctx, locations) }
	if call.Name == datalog.ReadRDF {
		outputs = slices.DeleteFunc(slices.Clone(outputs), func(t datalog.Term) bool { return !t.IsNamed() })
		for _, t := range call.Outputs {
			pattern += fmt.Sprintf(" %t %q", t.IsNamed(), t.Value)
			if !t.IsVariable() {
				pattern += "!" // null is not _
			}
		}
		find = func() (*algebra.Relation, error) { return d.matching(ctx, locations, call.Outputs) }
	}
	if d.patterns[pattern] == nil {
		found, err := find()
		if err != nil {
			return nil, nil, err
		}
		d.patterns[pattern] = found
	}
	return d.patterns[pattern], outputs, nil
}

func (d *documents) graphs(ctx context.Context, locations []string) (*algebra.Relation, error) {
	var names [][]rdf.Term
	for _, location := range locations {
		for _, name := range d.inputs.Graphs(location) {
			names = append(names, []rdf.Term{name})
		}
	}
	set := d.store.New(1, 0)
	return set, d.addFacts(ctx, set, names)
}

// matching returns the values that the named variables of a pattern have in the documents.
func (d *documents) matching(ctx context.Context, locations []string, pattern []datalog.Term) (*algebra.Relation, error) {
	conditions, marks := []string{"c3 = 0"}, []uint64{hasTriples}
	if len(pattern) > graph {
		conditions, marks = []string{"c3 != 0"}, []uint64{hasQuads}
	}
	var row []algebra.Arg
	for place, t := range pattern {
		if t.IsNamed() {
			row = append(row, algebra.Variable(place))
		} else if !t.IsVariable() {
			id, err := d.terms.number(ctx, t.Value)
			if err != nil {
				return nil, err
			}
			conditions = append(conditions, fmt.Sprintf("c%d = %s", place, algebra.Constant(id)))
			if place == predicate || place == object && pattern[predicate].Value == d.isA {
				marks = append(marks, id)
			}
		}
	}
	set := d.store.New(len(row), 0)
	numbers, err := d.thatMayHave(ctx, locations, marks)
	if err != nil || len(numbers) == 0 {
		return set, err
	}
	query := fmt.Sprintf("SELECT c0 AS v0, c1 AS v1, c2 AS v2, c3 AS v3 FROM %s WHERE document IN (%s) AND %s",
		d.table.Local, strings.Join(numbers, ", "), strings.Join(conditions, " AND "))
	found := set.Empty()
	if err := found.InsertDistinct(ctx, d.store.Select(query, row, algebra.Variable(subject)), row); err != nil {
		return nil, err
	}
	_, err = set.Absorb(ctx, found)
	return set, err
}

// thatMayHave returns the numbers of the documents that have all the marks.
func (d *documents) thatMayHave(ctx context.Context, locations []string, marks []uint64) (numbers []string, err error) {
	for _, location := range locations {
		loaded, err := d.load(ctx, location)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(marks, func(id uint64) bool { return !loaded.mayHave(id) }) {
			numbers = append(numbers, fmt.Sprint(loaded.number))
		}
	}
	return numbers, nil
}

// addFacts makes rows of terms the newest of a set.
func (s *Session) addFacts(ctx context.Context, set *algebra.Relation, facts [][]rdf.Term) error {
	candidates := set.Empty()
	if err := s.upload(ctx, candidates, facts); err != nil {
		return err
	}
	_, err := set.Absorb(ctx, candidates)
	return err
}

func (s *Session) upload(ctx context.Context, into *algebra.Relation, facts [][]rdf.Term) (err error) {
	writer := into.Writer()
	for _, fact := range facts {
		row := make([]uint64, len(fact))
		for i, t := range fact {
			if row[i], err = s.terms.number(ctx, t); err != nil {
				return err
			}
		}
		if err := writer.Add(ctx, row); err != nil {
			return err
		}
	}
	return writer.Close(ctx)
}

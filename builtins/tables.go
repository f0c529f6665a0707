package builtins

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/sparql2dl/sparql2dl/builtins/internal/expr"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/pattern"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// hasShape reports whether an atom has so many inputs, all of them terms, and so many outputs.
func hasShape(call datalog.External, inputs, outputs int) bool {
	for _, in := range call.Inputs {
		if _, isTerm := in.(datalog.Term); !isTerm {
			return false
		}
	}
	return len(call.Inputs) == inputs && len(call.Outputs) == outputs
}

// tripleParts is &triple_parts[T](S, P, O), which holds if T is a triple term.
func tripleParts(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	if !hasShape(call, 1, 3) {
		return nil, errors.New("&triple_parts takes a term and gives three; write it as &triple_parts[T](S, P, O)")
	}
	parts := make([]store.ID, 3)
	return func(_ context.Context, in *native.Arguments, emit func([]store.ID)) error {
		subject, predicate, object := terms.Term(in.Values[0]).Triple()
		if !subject.IsBound() {
			return nil
		}
		parts[0], parts[1], parts[2] = terms.Intern(subject), terms.Intern(predicate), terms.Intern(object)
		emit(parts)
		return terms.Err()
	}, nil
}

// split is &split[Text, Separator](Position, Piece), the atom behind Jena's
// apf:strSplit. Positions count from 1, and keep equal pieces apart.
func (l *Library) split(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	if !hasShape(call, 2, 2) {
		return nil, errors.New(`&split takes a text and a regular expression; write it as &split[Text, ";"](Position, Piece)`)
	}
	var patterns expr.Patterns
	row := make([]store.ID, 2)
	return func(ctx context.Context, in *native.Arguments, emit func([]store.ID)) error {
		text, separator := terms.Term(in.Values[0]), terms.Term(in.Values[1])
		if text.Kind() != rdf.KindLiteral || separator.Kind() != rdf.KindLiteral {
			return nil
		}
		p, err := patterns.Get(separator.Value(), "", pattern.Extended)
		if err != nil { // to give no rows would lose every piece without a word
			return fmt.Errorf("cannot split at %v: %w", separator, err)
		}
		pieces, err := p.Split(ctx, text.Value())
		for i, piece := range pieces {
			piece = strings.TrimFunc(piece, func(r rune) bool { return r <= ' ' })
			row[0], row[1] = terms.Intern(datalog.Int(int64(i+1)).Value), terms.Intern(rdf.String(piece))
			emit(row)
		}
		return cmp.Or(err, terms.Err())
	}, nil
}

package solver

import (
	"context"
	"errors"
	"flag"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/testing/datalogtest"
	"github.com/sparql2dl/sparql2dl/rdf"
)

var programs = flag.Uint64("programs", 150, "the number of random programs of each kind")

func TestAgreesWithNaiveEvaluation(t *testing.T) {
	for name, features := range map[string]func(seed uint64) datalogtest.Features{
		"stratified": datalogtest.Stratified.Some,
		"well-founded": func(seed uint64) datalogtest.Features {
			return datalogtest.All.Some(seed) | datalogtest.NegationInRecursion
		},
		"stable": func(seed uint64) datalogtest.Features {
			return datalogtest.All.Some(seed) | datalogtest.NegationInRecursion | datalogtest.Stable
		},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range *programs {
				program := datalogtest.Random(seed, features(seed))
				if fault := disagreement(t.Context(), program, seed); fault != "" {
					t.Fatalf("seed %d:\n%s\n%s", seed, hex.Print(program, hex.Options{}), fault)
				}
			}
		})
	}
}

// disagreement solves a program in several ways, and says how one differs from the oracle.
func disagreement(ctx context.Context, program *datalog.Program, seed uint64) string {
	want, wantErr := datalogtest.Naive(program)
	type way struct {
		native.Config
		tuning
	}
	ways := []way{{native.Config{Threads: 1}, defaultTuning()}, {native.Config{Threads: 3, Stats: true}, eagerTuning()}}
	if wantErr == nil && len(want.Predicates) > 0 {
		one := want.Predicates[seed%uint64(len(want.Predicates))]
		// A goal that is out of reach changes the order of evaluation, but not the result.
		unreached := &native.Goal{Predicate: one, Facts: int64(len(want.True(one))) + 1}
		ways = append(ways, way{native.Config{Threads: 1, Keep: []string{one}, Enough: unreached}, eagerTuning()})
	}
	for _, way := range ways {
		way.Terms, way.Externals = store.NewDictionary(), oracleExternal
		got, err := solveWith(ctx, program, way.Config, way.tuning)
		if outcome(err) != outcome(wantErr) {
			return "got " + outcome(err) + ", want " + outcome(wantErr)
		}
		if err != nil {
			continue
		}
		if way.Keep == nil {
			way.Keep = want.Predicates
		}
		for _, name := range way.Keep {
			undefined := decode(way.Terms, got.Undefined(name).Rows())
			if program.Settings.Stable && readsTwoValued(program) {
				undefined = want.Undefined(name)
			}
			if diff := want.Diff(name, decode(way.Terms, got.True(name).Rows()), undefined); diff != "" {
				return diff
			}
		}
	}
	return ""
}

// readsTwoValued reports whether a literal turns undefined facts into true or
// false. The oracle lets it do so for Undefined even under stable semantics.
func readsTwoValued(program *datalog.Program) bool {
	for i := range program.Rules {
		for _, l := range predicatesRead([]*datalog.Rule{&program.Rules[i]}) {
			_, isAtom := l.(datalog.Atom)
			if negation, ok := l.(datalog.Negation); !isAtom && (!ok || negation.OfTruth) {
				return true
			}
		}
	}
	return false
}

func outcome(err error) string {
	_, violated := errors.AsType[*ConstraintError](err)
	switch {
	case err == nil:
		return "a model"
	case errors.Is(err, ErrNoAnswerSet), errors.Is(err, datalogtest.ErrNoAnswerSet):
		return "no answer set"
	case violated, errors.Is(err, datalogtest.ErrConstraint):
		return "a violation"
	}
	return err.Error()
}

func decode(terms *store.Dictionary, rows store.Rows) []datalogtest.Row {
	decoded := make([]datalogtest.Row, rows.Len())
	for i := range decoded {
		for column := range rows.Width() {
			decoded[i] = append(decoded[i], terms.Term(rows.At(i, column)))
		}
	}
	return decoded
}

// naiveExternal lets the solver call an external atom of the oracle.
type naiveExternal datalogtest.External

func oracleExternal(name string) (native.External, bool) {
	external, ok := datalogtest.LookupExternal(name)
	return naiveExternal(external), ok
}

func (external naiveExternal) Prepare(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	return func(_ context.Context, in *native.Arguments, emit func([]store.ID)) error {
		arguments := datalogtest.Arguments{Values: make([]rdf.Term, len(in.Values))}
		for i, id := range in.Values {
			arguments.Values[i] = terms.Term(id)
		}
		for _, rows := range in.Selections {
			arguments.Selections = append(arguments.Selections, decode(terms, rows))
		}
		for _, row := range external(call, arguments) {
			outputs := make([]store.ID, len(row))
			for i, term := range row {
				outputs[i] = terms.Intern(term)
			}
			emit(outputs)
		}
		return nil
	}, nil
}

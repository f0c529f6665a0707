package clickhouse

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

const withoutEngine = "leave out --engine to use the bundled solver"

// CheckSettings refuses the semantics that a cluster does not have.
func CheckSettings(settings datalog.Settings) error {
	if settings.Stable {
		return source.Span{}.Errorf("--semantics stable cannot run on ClickHouse, which does not search for answer sets").
			WithHint(withoutEngine + ", or use the well-founded semantics")
	}
	return nil
}

// needsOrder refuses ordered semantics once the well-founded model has left some rules
// undecided. Until then the two are the same.
func needsOrder(undecided []datalog.Rule) error {
	var place source.Span
	if len(undecided) > 0 {
		place = undecided[max(0, slices.IndexFunc(undecided, func(r datalog.Rule) bool { return r.Order > 0 }))].Origin
	}
	return place.Errorf("--semantics ordered cannot run on ClickHouse where the order of rules decides the answer, as it does here").
		WithHint(withoutEngine + "; --shapes implies --semantics ordered")
}

// Check refuses what cannot run on a cluster, and faulty external atoms. It needs no connection.
func Check(program *datalog.Program, externals func(string) (native.External, bool)) error {
	if err := CheckSettings(program.Settings); err != nil {
		return err
	}
	terms := store.NewDictionary()
	for i := range program.Rules {
		r := &program.Rules[i]
		for _, l := range r.Body {
			call, isCall := l.(datalog.External)
			if !isCall {
				continue
			}
			if _, err := native.Prepare(r, call, externals, terms); err != nil {
				return err
			}
			if readsFiles(call) && slices.ContainsFunc(call.Inputs, isNotFileName) {
				return r.Origin.Errorf("on ClickHouse, &%s must name its files by constants", call.Name).WithHint(withoutEngine)
			}
		}
	}
	return nil
}

func isNotFileName(in datalog.Input) bool {
	t, _ := in.(datalog.Term)
	return t.Value.Kind() != rdf.KindLiteral && t.Value.Kind() != rdf.KindIRI
}

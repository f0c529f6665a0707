package rewrite_test

import (
	"errors"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/testing/datalogtest"
)

// Steps and turns depend on the shape of the rules, which the rewrites must therefore keep.
func TestRewritesKeepStepsAndTurns(t *testing.T) {
	x, v := datalog.Var("X"), datalog.Var("V")
	for name, random := range map[string]func(uint64) *datalog.Program{"value": datalogtest.RandomSteps, "p": datalogtest.RandomDefaults} {
		for seed := range uint64(300) {
			p := random(seed)
			// A constant and a dropped column invite the passes in.
			asked := [][]datalog.Term{{x, v}, {datalog.Int(1), x}, {x, datalog.Wildcard()}, {x, datalog.Int(1)}}[seed%4]
			answer := datalog.Atom{Predicate: "answer", Args: datalog.InputVariables(asked[0], asked[1])}
			p.Rules = append(p.Rules, datalog.Rule{Head: answer, Body: []datalog.Literal{datalog.Atom{Predicate: name, Args: asked}}})
			p.Output = datalog.Output{Shown: []string{"answer"}}
			want, err := datalogtest.Naive(p)
			if errors.Is(err, datalogtest.ErrUnsettled) {
				continue
			}
			optimised := rewrite.Optimize(rewrite.Split(p))
			got, err := datalogtest.Naive(optimised)
			if err != nil {
				t.Fatalf("%s, seed %d: %v", name, seed, err)
			}
			if diff := want.Diff("answer", got.True("answer"), got.Undefined("answer")); diff != "" {
				t.Fatalf("%s, seed %d:\n%s\nbecomes\n%s\n%s", name, seed, hex.Print(p, hex.Options{}), hex.Print(optimised, hex.Options{}), diff)
			}
		}
	}
}

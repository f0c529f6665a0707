package solver

import (
	"errors"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/testing/datalogtest"
)

func TestStepsAgreeWithTheirDefinition(t *testing.T) {
	literally := defaultTuning()
	literally.takesEveryStep = true
	unsettled := uint64(0)
	for seed := range *programs {
		program := datalogtest.RandomSteps(seed)
		want, err := datalogtest.Naive(program)
		if errors.Is(err, datalogtest.ErrUnsettled) {
			unsettled++
			continue
		}
		for _, tuning := range []tuning{defaultTuning(), literally} {
			if fault := differenceFrom(t, want, program, tuning); fault != "" {
				t.Fatalf("seed %d, every step %t:\n%s\n%s", seed, tuning.takesEveryStep, hex.Print(program, hex.Options{}), fault)
			}
		}
	}
	if 2*unsettled > *programs {
		t.Errorf("%d of %d programs do not settle, which leaves too few to compare", unsettled, *programs)
	}
}

// A faster order of evaluation must not find a model where the steps find none.
func TestStepsThatDoNotSettleAreStopped(t *testing.T) {
	for seed := range *programs / 3 {
		program := datalogtest.RandomSteps(seed)
		if _, err := datalogtest.Naive(program); err == nil {
			continue
		}
		_, err := solve(t.Context(), program, native.Config{Terms: store.NewDictionary(), Externals: oracleExternal, Threads: 1})
		isOverflow := strings.Contains(hex.Print(program, hex.Options{}), "*") // which brings the oracle's 64 bits to rest
		if (err == nil || !strings.Contains(err.Error(), "does not settle")) && !isOverflow {
			t.Errorf("seed %d: got %v for\n%s", seed, err, hex.Print(program, hex.Options{}))
		}
	}
}

func TestOrderedSemanticsAgreesWithItsDefinition(t *testing.T) {
	for seed := range *programs {
		program := datalogtest.RandomDefaults(seed)
		want, err := datalogtest.Naive(program)
		if err != nil {
			t.Fatal(err)
		}
		if fault := differenceFrom(t, want, program, defaultTuning()); fault != "" {
			t.Fatalf("seed %d:\n%s\n%s", seed, hex.Print(program, hex.Options{}), fault)
		}
	}
}

func differenceFrom(t *testing.T, want *datalogtest.Model, program *datalog.Program, tuning tuning) string {
	terms := store.NewDictionary()
	got, err := solveWith(t.Context(), program, native.Config{Terms: terms, Externals: oracleExternal, Threads: 1}, tuning)
	if err != nil {
		return err.Error()
	}
	var faults strings.Builder
	for _, name := range want.Predicates {
		faults.WriteString(want.Diff(name, decode(terms, got.True(name).Rows()), decode(terms, got.Undefined(name).Rows())))
	}
	return faults.String()
}

package solver

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

func TestMeterNamesTheCostliestRule(t *testing.T) {
	var meter native.Meter
	if _, ok := meter.Costliest(); ok {
		t.Error("a rule is named before any has run")
	}
	program := parse(t, `
		n(X) :- &below[100](X).
		square(X, Y) :- n(X), n(Y).
		next(Y) :- square(X, _), &succ[X](Y).`)
	if _, err := solve(native.WithMeter(t.Context(), &meter), program, newFixture().config(native.Config{})); err != nil {
		t.Fatal(err)
	}
	cost, _ := meter.Costliest()
	if !strings.HasPrefix(cost.Origin.Text(), "square") || cost.Facts != 100*100 {
		t.Errorf("got %d facts of %q", cost.Facts, cost.Origin.Text())
	}
}

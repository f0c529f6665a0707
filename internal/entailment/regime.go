// Package entailment holds the entailment regimes, as HEX rule files over
// triple/4 that are generic in the graph.
//
// [Regime.Apply] adds a regime to a translated program, and the result is
// complete: any solver gives the right answers for it. [Recognise] takes such a
// program apart again, whether or not it has been printed in between, so that
// package specialise can fit the rules to the schema.
//
// A new regime is a list of rule files in [filesOf]; rulefile.go has their format.
package entailment

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// The regimes that other packages treat in a way of their own.
const (
	Simple    = "simple"
	OWLRL     = "owl-rl"
	OWLDirect = "owl-direct"
)

// A Regime is a named set of rules that close each graph.
type Regime struct {
	Name  string
	Rules []datalog.Rule
	files []string
}

func filesOf(regime string) ([]string, error) {
	switch regime {
	case "rhodf":
		return []string{"rhodf"}, nil
	case "rdf":
		return []string{"rdf", "axioms"}, nil
	case "rdfs":
		return []string{"rhodf", "rdf", "rdfs", "axioms"}, nil
	case "d":
		return []string{"rhodf", "rdf", "rdfs", "datatypes", "d", "axioms"}, nil
	case OWLRL:
		return []string{"owl-rl", "datatypes", "axioms"}, nil
	case OWLDirect:
		return []string{"owl-rl", "datatypes", "owl-el", "axioms"}, nil
	}
	return nil, fmt.Errorf("there is no entailment regime %q", regime)
}

// edition numbers the present rules. It goes up with each release that changes
// them, and the files keep the earlier rules so that old programs are recognised.
const edition = 2

// Load returns the regime with the given name, or nil for simple entailment.
func Load(name string) (*Regime, error) { return load(name, edition) }

func load(name string, edition int) (*Regime, error) {
	if name == "" || name == Simple {
		return nil, nil
	}
	files, err := filesOf(name)
	if err != nil {
		return nil, err
	}
	regime := &Regime{Name: name, files: files}
	answers := "answers"
	if regime.knowsValues() {
		answers = "value-answers"
	}
	for _, file := range append(files, answers) {
		rules, err := readRules(file, edition)
		if err != nil {
			return nil, err
		}
		regime.Rules = append(regime.Rules, rules...)
	}
	return regime, nil
}

// IsOWL reports whether the regime reads its graphs as OWL ontologies.
func (r *Regime) IsOWL() bool { return slices.Contains(r.files, "owl-rl") }

// knowsValues reports whether literals with one value are the same.
func (r *Regime) knowsValues() bool { return slices.Contains(r.files, "datatypes") }

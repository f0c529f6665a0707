package engine

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/source"
)

// lacksData reports whether p reads triples that no document and no rule supplies.
func (p *Plan) lacksData() bool {
	if locations, _ := dataset.Needs(p.Direct.Program); len(locations) > 0 {
		return false
	}
	rules := p.Direct.Program.Rules
	if p.Direct.Regime != nil {
		rules = p.Direct.Own
	}
	defined := map[string]bool{}
	for _, rule := range rules {
		defined[rule.Head.Predicate] = true
	}
	for _, rule := range rules {
		for _, literal := range rule.Body {
			for atom := range datalog.Reads(literal) {
				if !defined[atom.Predicate] {
					return true
				}
			}
		}
	}
	return false
}

// warnOfEmptyDataset is for a user who has forgotten to give the data.
func (p *Plan) warnOfEmptyDataset() {
	given := p.Job.Given
	if !p.Direct.IsWritten && p.Job.config.Identity == "" && len(given.Data)+len(given.Named) == 0 && p.lacksData() {
		p.Job.warn(source.Span{}.Errorf("no data was given, so the dataset is empty; pass -d FILE, or name a graph with FROM"))
	}
}

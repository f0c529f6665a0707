package plan

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A Lookup is a step that finds, for a key, the values of just one other column.
type Lookup struct {
	Table  *store.Table
	Key    []int
	Column int
}

// ReplaceLookups offers each lookup of p to replace, which may return a generator
// of the same values. That reads the whole table, so it may give more.
func (p *Plan) ReplaceLookups(replace func(Lookup) Generator) {
	for step := p.First; step != nil; step = step.Next {
		expand, ok := step.Operation.(*Expand)
		if !ok || step == p.Driver || step.Hasty || expand.Index == nil || expand.Filters != nil {
			continue
		}
		if expand.Window != nil && expand.Window.Leads {
			continue
		}
		var columns []int
		for _, o := range step.Output {
			if o.From == FromMatch && !slices.Contains(columns, int(o.At)) {
				columns = append(columns, int(o.At))
			}
		}
		if len(columns) != 1 {
			continue
		}
		generator := replace(Lookup{expand.Table, expand.Index.Columns(), columns[0]})
		if generator == nil {
			continue
		}
		step.Operation = &Invoke{Generator: generator, Inputs: expand.Key, Width: 1}
		for i, o := range step.Output {
			if o.From == FromMatch {
				step.Output[i].At = 0
			}
		}
	}
}

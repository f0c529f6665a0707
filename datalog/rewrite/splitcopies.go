package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// A copySource is a pattern that a version copies facts from, and the first
// rule that made it do so.
type copySource struct {
	pattern
	rule int
}

// copySources are the distinct patterns that one version copies from.
type copySources struct {
	list []copySource
	has  map[string]bool
}

func (c *copySources) add(p pattern, rule int) {
	if c.has == nil {
		c.has = map[string]bool{}
	}
	if key := p.key(); !c.has[key] {
		c.has[key] = true
		c.list = append(c.list, copySource{p, rule})
	}
}

// keepWidest leaves out the parts of triple/4 whose facts come with another.
func (c *copySources) keepWidest() {
	c.list = slices.DeleteFunc(c.list, func(source copySource) bool {
		return isTriple(source.Atom) && c.hasWider(source.pattern, datalog.PredicateColumn)
	})
}

// hasWider tries wildcards in place of p's constants from the given column on.
func (c *copySources) hasWider(p pattern, from int) bool {
	for i := from; i < len(p.Args); i++ {
		if isConstant(p.Args[i]) {
			wider := p
			wider.Args = slices.Clone(p.Args)
			wider.Args[i] = datalog.Wildcard()
			if c.has[wider.key()] || c.hasWider(wider, i+1) {
				return true
			}
		}
	}
	return false
}

// markRepeatedChoices finds the rules that out has on negative cycles twice,
// for patterns that overlap. The two copies could choose differently in one
// answer set, so such a rule must stay single. It reports whether it found any.
func (s *splitter) markRepeatedChoices(out *datalog.Program) bool {
	graph := analysis.Dependencies(out.Rules)
	patterns := map[string]pattern{}
	for _, v := range s.versions {
		patterns[v.name] = v.pattern
	}
	marked := false
	homes := map[int][]pattern{}
	for _, r := range s.rules {
		c, known := graph.ComponentOf(r.Head.Predicate)
		if !known || !graph.Components()[c].ThroughNegation || s.single[r.at] || isData(r.Rule) {
			continue
		}
		p := patterns[r.Head.Predicate]
		if !s.home(r.at, p).equal(p) {
			continue // a copy rule
		}
		if slices.ContainsFunc(homes[r.at], p.overlaps) {
			s.single[r.at], marked = true, true
		}
		homes[r.at] = append(homes[r.at], p)
	}
	return marked
}

func (p pattern) overlaps(other pattern) bool {
	for i, t := range p.Args {
		if isConstant(t) && isConstant(other.Args[i]) && t != other.Args[i] {
			return false
		}
	}
	return !p.excludes(other) && !other.excludes(p)
}

func (p pattern) excludes(other pattern) bool {
	return slices.ContainsFunc(p.excluded, func(e exclusion) bool { return other.Args[e.column] == e.graph })
}

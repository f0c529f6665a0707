package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/translate/internal/resolver"
)

// A variety is what the variants of one rule share. Each triple of a template
// has a variant of the rule's pattern, and these have most operators in common.
// Translating each anew would turn n triples and n OPTIONALs into n² rules.
type variety struct {
	optionals  *algebra.OptionalResolver
	translated map[placedPattern]solutions
}

func newVariety() *variety {
	return &variety{algebra.NewOptionalResolver(nil), map[placedPattern]solutions{}}
}

// A placedPattern is an operator with all that its translation depends on,
// where no outer pattern gives its variables a value.
type placedPattern struct {
	node           algebra.Node
	dataset        *resolver.Dataset
	graph          datalog.Term
	graphParameter *parameter
	bag, tallied   bool
}

// pattern translates an operator of the algebra, unless another variant has.
func (sc scope) pattern(node algebra.Node) solutions {
	if sc.variety == nil || len(sc.outer) > 0 || len(sc.occasions) > 0 {
		return sc.operator(node)
	}
	key := placedPattern{node, sc.dataset, sc.graph.name, sc.graph.parameter, sc.bag, sc.tallied}
	s, done := sc.variety.translated[key]
	if !done {
		s = sc.operator(node)
		sc.variety.translated[key] = s
	}
	return s
}

// usedOf returns the solutions of an OPTIONAL with only the columns that some
// variant looks at, so that a chain of OPTIONALs does not grow ever wider.
func (sc scope) usedOf(n *algebra.LeftJoin, s solutions) solutions {
	if sc.variety == nil || sc.keepsDuplicates() {
		return s
	}
	used, known := sc.variety.optionals.Used(n)
	if !known {
		return s
	}
	s.bindings = slices.DeleteFunc(slices.Clone(s.bindings), func(b binding) bool { return !used[b.name] })
	s.tags = nil
	return s
}

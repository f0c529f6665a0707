package analysis

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/source"
)

// arities holds the first use of each predicate.
type arities map[string]firstUse

type firstUse struct {
	arity int
	at    source.Span
}

func (seen arities) checkRule(r datalog.Rule) *source.Diagnostic {
	if !r.IsConstraint() {
		if fault := seen.check(r.Head, r.Origin); fault != nil {
			return fault
		}
	}
	for _, l := range r.Body {
		for atom := range datalog.Reads(l) {
			if fault := seen.check(atom, r.Origin); fault != nil {
				return fault
			}
		}
	}
	return nil
}

func (seen arities) check(atom datalog.Atom, at source.Span) *source.Diagnostic {
	first, known := seen[atom.Predicate]
	if !known {
		seen[atom.Predicate] = firstUse{len(atom.Args), at}
	}
	if !known || first.arity == len(atom.Args) {
		return nil
	}
	return first.clash(atom, at, "here")
}

func (first firstUse) clash(atom datalog.Atom, at source.Span, here string) *source.Diagnostic {
	there := "elsewhere"
	if place := first.at.Position().String(); place != "" {
		there = "at " + place
	}
	return at.Errorf("%s has %s %s, but %d %s", atom.Predicate, message.Count(len(atom.Args), "argument"), here, first.arity, there).
		WithHint("give %s the same number of arguments everywhere, or rename one of the two", atom.Predicate)
}

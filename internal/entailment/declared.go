package entailment

import "github.com/sparql2dl/sparql2dl/datalog"

// Declared returns the name of the regime that a program says it has, or "".
func Declared(p *datalog.Program) string {
	for _, r := range p.Rules {
		if r.Head.Predicate == marker && len(r.Head.Args) == 1 {
			return r.Head.Args[0].Value.Value()
		}
	}
	return ""
}

package analysis

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
)

// A namer shows a predicate that was split off another as the user knows it.
type namer struct {
	wholes map[string]datalog.Atom
}

func newNamer(p *datalog.Program) namer {
	n := namer{wholes: map[string]datalog.Atom{}}
	for _, part := range p.Parts {
		n.wholes[part.Atom.Predicate] = part.Of
	}
	return n
}

func (n namer) predicate(name string) string {
	whole, ok := n.wholes[name]
	if !ok {
		return name
	}
	var args []string
	for _, t := range whole.Args {
		args = append(args, t.Variable+t.Value.String())
	}
	return whole.Predicate + "(" + strings.Join(args, ", ") + ")"
}

package analysis

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/source"
)

func directive(form datalog.Form) string {
	switch form {
	case datalog.Select:
		return "#select"
	case datalog.Ask:
		return "#ask"
	default:
		return "#construct"
	}
}

func checkOutput(p *datalog.Program, seen arities) *source.Diagnostic {
	out := p.Output
	if out.Form == datalog.ShowAll {
		return nil
	}
	name, arity := directive(out.Form), len(out.Atom.Args)
	switch first, known := seen[out.Atom.Predicate]; {
	case out.Atom.Predicate == "":
		return out.Origin.Errorf("%s names no predicate", name).WithHint("name the atom whose facts are printed")
	case known && first.arity != arity:
		return first.clash(out.Atom, out.Origin, "in "+name)
	case out.Form == datalog.Construct && arity != 3 && arity != 4:
		return out.Origin.Errorf("#construct cannot print %s, which has %s", out.Atom.Predicate, message.Count(arity, "argument")).
			WithHint("give it a subject, a predicate, an object and optionally a graph, or use #select")
	case len(out.Columns) > arity:
		return out.Origin.Errorf("%s has %s, but %s has only %s", name, message.Count(len(out.Columns), "column"), out.Atom.Predicate, message.Count(arity, "argument")).
			WithHint("the columns are the atom's first arguments: name no more than it has")
	case out.Offset < 0 || out.Limited && out.Limit < 0:
		return out.Origin.Errorf("%s has a negative offset or limit", name).WithHint("write 0 or more")
	}
	for _, key := range out.OrderBy {
		if v := datalog.Var(key.Variable); !v.IsNamed() || !slices.Contains(out.Atom.Args, v) {
			return out.Origin.Errorf("%s cannot order by %s, which is no variable of %s(…)", name, key.Variable, out.Atom.Predicate).
				WithHint("order by a named argument of the atom")
		}
	}
	return nil
}

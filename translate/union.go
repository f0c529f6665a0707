package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/source"
)

// union translates UNION into a rule for each branch. A variable that a branch
// lacks is null there, and a tag numbers the branches:
//
//	union(X, null, 1) :- first(X).
//	union(X, Y, 2)    :- second(X, Y).
func (sc scope) union(n *algebra.Union) solutions {
	branches := make([]solutions, len(n.Branches))
	for i, branch := range n.Branches {
		branches[i] = sc.noted(sc.pattern(branch), NotesBranch, n.Span)
	}
	return sc.unite("union", n.Span, branches)
}

func (sc scope) unite(role string, clause source.Span, branches []solutions) solutions {
	var united solutions
	mostTags := 0
	for _, branch := range branches {
		united = united.dependingOn(branch.parameters...)
		mostTags = max(mostTags, len(branch.tags))
		for _, b := range branch.bindings {
			if known, ok := united.binding(b.name); ok {
				b.traits = b.or(known.traits)
			}
			united = united.with(b)
		}
	}
	if sc.keepsDuplicates() { // the branches' own tags can share columns
		united.tags = []string{sc.names.fresh("Branch")}
		for range mostTags {
			united.tags = append(united.tags, sc.names.fresh("Tag"))
		}
	}

	head := sc.newAtom(role, united.columns())
	rules := make([]datalog.Rule, len(branches))
	for i, branch := range branches {
		values := datalog.Substitution{}
		for j, b := range united.bindings {
			if _, ok := branch.binding(b.name); !ok {
				values[b.variable] = datalog.Null()
				united.bindings[j].kinds |= mayBeNull
			}
		}
		tags := slices.Concat([]datalog.Term{datalog.Int(int64(i + 1))}, variables(branch.tags), make([]datalog.Term, mostTags))
		for j, tag := range united.tags {
			values[tag] = tags[j]
		}
		rules[i] = sc.derive(values.Atom(head), branch.dependingOn(united.parameters...))
	}
	sc.emit(sc.quote(clause), rules...)
	return united.heldBy(head)
}

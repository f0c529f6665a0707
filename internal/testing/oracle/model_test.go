package oracle

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl"
)

// A rule is a CONSTRUCT query that adds to a graph.
type rule struct {
	target   term
	template graph
	where    group
	// from and fromNamed are its dataset, if it has one.
	from, fromNamed []term
	// spare lists the variables of the OPTIONALs that only the template may need.
	spare []term
}

func (r rule) String() string {
	text := "CONSTRUCT { " + r.template.String() + "}"
	for _, name := range r.from {
		text += " FROM " + name
	}
	for _, name := range r.fromNamed {
		text += " FROM NAMED " + name
	}
	return text + " WHERE " + r.where.String()
}

// view returns what the rule sees of a dataset.
func (r rule) view(d dataset) dataset {
	from, fromNamed := r.from, r.fromNamed
	if len(from)+len(fromNamed) == 0 {
		if r.target == "" {
			return d
		}
		from, fromNamed = []term{r.target}, []term{r.target}
	}
	view := dataset{"": nil}
	for _, name := range from {
		view[""] = view[""].with(d[name]...)
	}
	for _, name := range fromNamed {
		view[name] = d[name]
	}
	return view
}

// derive returns the triples that the rule gives in one step.
func (r rule) derive(w world, number int) (derived graph) {
	w.data, w.negated, w.restored, w.settled = r.view(w.data), r.view(w.negated), r.view(w.restored), r.view(w.settled)
	for _, t := range r.template {
		w.steps = new(int)
		w.idle = slices.DeleteFunc(slices.Clone(r.spare), func(v term) bool {
			return slices.Contains(t[:], v) || slices.ContainsFunc(t[:], isBlank)
		})
		solutions := r.where.eval(w)
		for _, row := range solutions.rows {
			identity := strconv.Itoa(number) + "(" + strings.Join(row.values(solutions.variables), ",") + ")"
			derived = derived.with(graph{t}.filled(row, identity)...)
		}
	}
	return derived
}

func (d dataset) size() int { return len(d.quads()) }

func (d dataset) quads() (quads answer) {
	for _, name := range slices.Sorted(maps.Keys(d)) {
		quads = append(quads, d[name].quads(name)...)
	}
	return quads
}

func (d dataset) without(other dataset) dataset {
	rest := dataset{}
	for name, g := range d {
		rest[name] = slices.DeleteFunc(slices.Clone(g), func(t triple) bool { return slices.Contains(other[name], t) })
	}
	return rest
}

// leastModel applies the rules until they add nothing, with what they see
// under negations and aggregates held fixed.
func leastModel(stated dataset, rules []rule, negated, restored, settled dataset) dataset {
	w := world{data: maps.Clone(stated), negated: negated, restored: restored, settled: settled, join: sparql2dl.BraveJoin}
	for size := -1; size < w.data.size(); {
		if size = w.data.size(); size > 150 {
			panic(tooLarge{})
		}
		for i, r := range rules {
			w.data[r.target] = w.data[r.target].with(r.derive(w, i)...)
		}
	}
	return w.data
}

// alternate is the alternating fixpoint.
func alternate(stated dataset, rules []rule, settled dataset) (certain, possible dataset) {
	nothing := stated.without(stated)
	certain, possible = stated, leastModel(stated, rules, nothing, nothing, settled)
	for gap := -1; gap != possible.size()-certain.size(); {
		gap = possible.size() - certain.size()
		certain = leastModel(stated, rules, possible, certain, settled)
		possible = leastModel(stated, rules, certain, possible, settled)
	}
	return certain, possible
}

// wellFounded returns the true and the possible triples. The aggregates of a
// layer read only what earlier layers write.
func wellFounded(stated dataset, layers [][]rule) (certain, possible dataset) {
	certain = stated
	for i := range layers {
		certain, possible = alternate(stated, slices.Concat(layers[:i+1]...), certain)
	}
	return certain, possible
}

// answerSets tries every subset of what each layer leaves undefined.
func answerSets(stated dataset, layers [][]rule) (sets []dataset) {
	if len(layers) == 0 {
		return []dataset{stated}
	}
	certain, possible := alternate(stated, layers[0], stated)
	open := possible.without(certain).quads()
	if len(open) > 6 {
		panic(tooLarge{})
	}
	for subset := range 1 << len(open) {
		guess := maps.Clone(certain)
		for i, q := range open {
			if subset>>i&1 == 1 {
				guess[q[3]] = guess[q[3]].with(triple(q[:3]))
			}
		}
		if model := leastModel(stated, layers[0], guess, guess, stated); model.size() == guess.size() && model.without(guess).size() == 0 {
			sets = append(sets, answerSets(guess, layers[1:])...)
		}
	}
	return sets
}

package analysis

import (
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/source"
)

// checkBound reports a variable of r that has no value. One such variable
// leaves others unbound in turn, so it looks for the one where that begins.
func checkBound(r datalog.Rule, global map[string]bool) *source.Diagnostic {
	_, bound := Schedule(r.Body, global, nil)
	if len(bound) == len(global) {
		return nil
	}
	computed := map[string]datalog.Literal{}
	for _, l := range r.Body {
		if _, ok := l.(datalog.External); ok {
			for _, name := range Binds(l) {
				computed[name] = l
			}
		}
	}
	for _, l := range r.Body {
		for _, name := range Needs(l, global) {
			if !bound[name] && computed[name] == nil && !equated(r.Body, name) {
				return unboundIn(r, l, name, bound)
			}
		}
	}
	for _, l := range r.Body {
		if names, missing := awaited(l, global, bound); missing > 0 {
			if cycle := circle(names[0], computed, global, bound); cycle != nil {
				return r.Origin.Errorf("variable %s is computed from itself: %s", cycle[0], strings.Join(cycle, " needs ")).
					WithHint("the inputs of an external atom are bound first: bind %s in a positive atom, or give the result a new name", cycle[0])
			}
			return unboundIn(r, l, names[0], bound)
		}
	}
	i := slices.IndexFunc(r.Head.Args, func(t datalog.Term) bool { return t.IsVariable() && !bound[t.Variable] })
	name := r.Head.Args[i].Variable
	return withBindingHint(r.Origin.Errorf("variable %s in the head is not bound", name), name, bound)
}

// equated reports whether some = of body has the variable on one side.
func equated(body []datalog.Literal, name string) bool {
	return slices.ContainsFunc(body, func(l datalog.Literal) bool {
		c, ok := l.(datalog.Comparison)
		return ok && !c.Differ && (c.Left.Variable == name || c.Right.Variable == name)
	})
}

// circle follows an unbound variable to an unbound input of the external atom
// that computes it, and so on. It returns the cycle that this runs into, if any.
func circle(name string, computed map[string]datalog.Literal, global, bound map[string]bool) []string {
	var path []string
	position := map[string]int{}
	for computed[name] != nil {
		if start, seen := position[name]; seen {
			return append(path[start:], name)
		}
		position[name] = len(path)
		path = append(path, name)
		inputs, _ := awaited(computed[name], global, bound)
		name = inputs[0]
	}
	return nil
}

func unboundIn(r datalog.Rule, l datalog.Literal, name string, bound map[string]bool) *source.Diagnostic {
	fault := withBindingHint(r.Origin.Errorf("variable %s in %s is not bound", name, describe(l)), name, bound)
	if _, ok := l.(datalog.Negation); ok {
		fault.Hint += ", or write _ for any value"
	}
	return fault
}

func withBindingHint(fault *source.Diagnostic, name string, bound map[string]bool) *source.Diagnostic {
	if meant, ok := message.Nearest(name, slices.Sorted(maps.Keys(bound))); ok {
		return fault.WithHint("write %s if you mean that; otherwise use %s in a positive atom of the body", meant, name)
	}
	return fault.WithHint("use %s in a positive atom of the body", name)
}

// describe names a literal that needs variables, for a message.
func describe(l datalog.Literal) string {
	switch l := l.(type) {
	case datalog.Negation:
		return "not " + l.Atom.Predicate + "(…)"
	case datalog.External:
		switch l.Name {
		case datalog.Assign:
			return "an assignment"
		case datalog.NotEqual, datalog.Less, datalog.LessOrEqual, datalog.Greater, datalog.GreaterOrEqual:
			return "a comparison"
		}
		if strings.Contains(l.Name, ":") {
			return "&<" + l.Name + ">"
		}
		return "&" + l.Name
	}
	return "a comparison"
}

package oracle

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

type expression interface {
	String() string
	eval(w world, row solution) term
}

// A leaf is a variable or a constant.
type leaf term

func (l leaf) String() string { return term(l) }

func (l leaf) eval(w world, row solution) term {
	if t := w.substitute(term(l)); !isVariable(t) {
		return t
	}
	return row[term(l)]
}

type exists struct{ group group }

func (e exists) String() string { return "EXISTS " + e.group.String() }

func (e exists) eval(w world, row solution) term {
	w.outer = w.outer.merged(row)
	return strconv.FormatBool(len(e.group.eval(w).rows) > 0)
}

// holds reports whether e is true or, if not wanted, false. It turns to the
// negated data for an EXISTS that has to fail.
func holds(w world, row solution, e expression, wanted bool) bool {
	c, _ := e.(call)
	switch _, isExists := e.(exists); {
	case isExists && !wanted:
		w = w.opposite()
	case c.function == "!":
		return holds(w, row, c.args[0], !wanted)
	case c.function == "&&" && wanted, c.function == "||" && !wanted:
		return holds(w, row, c.args[0], wanted) && holds(w, row, c.args[1], wanted)
	case c.function == "&&", c.function == "||":
		return holds(w, row, c.args[0], wanted) || holds(w, row, c.args[1], wanted)
	}
	return effectiveBoolean(e.eval(w, row)) == strconv.FormatBool(wanted)
}

func effectiveBoolean(t term) term {
	if n, ok := integer(t); ok {
		return strconv.FormatBool(n != 0)
	}
	if isBoolean(t) {
		return t
	}
	return ""
}

func isBoolean(t term) bool { return t == "true" || t == "false" }

func integer(t term) (int, bool) {
	n, err := strconv.Atoi(t)
	return n, err == nil
}

type call struct {
	function string
	args     []expression
}

func apply(function string, args ...expression) call { return call{function, args} }

func (c call) String() string {
	if len(c.args) == 2 && strings.ContainsAny(c.function, "=<+&|") {
		return "(" + spelled(c.args, " "+c.function+" ") + ")"
	}
	return "(" + c.function + "(" + spelled(c.args, ", ") + "))"
}

func (c call) eval(w world, row solution) term {
	args := make([]term, len(c.args))
	for i, arg := range c.args {
		args[i] = arg.eval(w, row)
	}
	switch c.function {
	case "RAND": // only ever asked whether it is below 1, but it changes the translation
		return "0"
	case "BOUND":
		return strconv.FormatBool(args[0] != "")
	case "COALESCE":
		return cmp.Or(args...)
	case "IF":
		return map[term]term{"true": args[1], "false": args[2]}[effectiveBoolean(args[0])]
	case "!":
		return map[term]term{"true": "false", "false": "true"}[effectiveBoolean(args[0])]
	case "&&", "||":
		a, b := effectiveBoolean(args[0]), effectiveBoolean(args[1])
		if decisive := strconv.FormatBool(c.function == "||"); a == decisive || b == decisive {
			return decisive
		}
		return map[bool]term{true: a}[a == b]
	}
	if slices.Contains(args, "") {
		return ""
	}
	return strictCall(c.function, args[0], args[len(args)-1])
}

func strictCall(function string, a, b term) term {
	m, aIsInteger := integer(a)
	n, bIsInteger := integer(b)
	switch {
	case function == "isIRI":
		return strconv.FormatBool(isIRI(a))
	case function == "isTRIPLE":
		return strconv.FormatBool(partsOf(a) != nil)
	case function == "SUBJECT" && partsOf(a) != nil:
		return partsOf(a)[0]
	case function == "OBJECT" && partsOf(a) != nil:
		return partsOf(a)[2]
	case function == "sameTerm", function == "=":
		return strconv.FormatBool(a == b)
	case function == "!=":
		return strconv.FormatBool(a != b)
	case function == "+" && aIsInteger && bIsInteger:
		return strconv.Itoa(m + n)
	case function == "<" && (aIsInteger && bIsInteger || isBoolean(a) && isBoolean(b)):
		return strconv.FormatBool(order(a, b) < 0)
	}
	return ""
}

// order is that of ORDER BY, which leaves the place of booleans to us.
func order(a, b term) int {
	rank := func(t term) int {
		return slices.Index([]bool{t == "", isBlank(t), isIRI(t), !isBoolean(t) && partsOf(t) == nil, isBoolean(t), true}, true)
	}
	if partsOf(a) != nil && partsOf(b) != nil {
		return slices.CompareFunc(partsOf(a), partsOf(b), order)
	}
	m, _ := integer(a)
	n, _ := integer(b)
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(m, n), cmp.Compare(a, b))
}

// fold applies an aggregate function to some values, errors among them.
func fold(function string, all []term) term {
	switch {
	case function == "COUNT":
		return strconv.Itoa(len(slices.DeleteFunc(all, func(t term) bool { return t == "" })))
	case function == "SUM":
		sum := "0"
		for _, t := range all {
			sum = strictCall("+", sum, t)
		}
		return sum
	case len(all) == 0:
		return ""
	case function == "MIN":
		return slices.MinFunc(all, order)
	}
	return slices.MaxFunc(all, order)
}

// A patternAggregate is AGG(?v, … : pattern).
type patternAggregate struct {
	function  string
	variables []term
	group     group
}

func (a patternAggregate) String() string {
	return a.function + "(" + strings.Join(a.variables, ", ") + " : " + a.group.String() + ")"
}

func (a patternAggregate) eval(w world, row solution) term {
	w.outer = w.outer.merged(row)
	var firsts []term
	seen := map[string]bool{}
	for _, match := range a.group.eval(w.tallying()).rows {
		tuple := match.merged(w.outer).values(a.variables)
		if key := strings.Join(tuple, " "); !seen[key] && tuple[0] != "" {
			seen[key], firsts = true, append(firsts, tuple[0])
		}
	}
	return fold(a.function, firsts)
}

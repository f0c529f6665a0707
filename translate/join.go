package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
)

// A Join says when two solutions agree on a variable that may be unbound.
type Join uint8

// The three joins. On variables that are always bound they are the same.
const (
	// Brave is the standard: the values are equal, or either is null.
	Brave Join = iota
	// Cautious needs equal values, and null equals null. That is Datalog's own join.
	Cautious
	// Strict needs equal values that are not null, as in SQL.
	Strict
)

func (sc scope) joinAll(n *algebra.Join) solutions {
	var joined solutions
	parts := servicesLast(n.Parts)
	if sc.hasInputs {
		parts = inputsFirst(parts)
	}
	for _, part := range parts {
		right := sc.following(&joined, part)
		joined = sc.join(joined, right)
	}
	return joined
}

func (sc scope) join(left, right solutions) solutions { return sc.joinBy(sc.Join, left, right) }

func (sc scope) joinBy(j Join, left, right solutions) solutions {
	right, loose := j.align(left, right)
	if len(loose) == 0 {
		return left.beside(right)
	}
	left = sc.named(left)
	var pairs []pair
	for _, b := range loose {
		mine, _ := left.binding(b.name)
		pairs = append(pairs, sc.pairUp(sc.setAside(&left, mine), mine.traits, &right, b))
	}
	return sc.compatible(left, right, pairs)
}

// align prepares right for joining with left by shared variables. It returns
// the bindings of right for which that is not enough.
func (j Join) align(left, right solutions) (aligned solutions, loose []binding) {
	for _, b := range right.bindings {
		other, shared := left.binding(b.name)
		switch {
		case !shared:
		case j == Brave && (b.nullable() || other.nullable()):
			loose = append(loose, b)
		case j == Strict && b.nullable() && other.nullable():
			b.kinds &^= mayBeNull
			right = right.with(b).and(differ(datalog.Var(b.variable), datalog.Null()))
		}
	}
	return right, loose
}

// A pair is a variable of the brave join that may be null on either side.
type pair struct {
	merged binding
	// left and right are the columns with each side's own value. For a side
	// that is never null, that is the merged variable itself.
	left, right string
}

// pairUp pairs a column on the left with a binding of right.
func (sc scope) pairUp(left string, leftTraits traits, right *solutions, b binding) pair {
	merged := b
	if merged.traits = leftTraits.orElse(b.traits); !b.nullable() {
		merged.traits = b.traits
	}
	return pair{merged, left, sc.setAside(right, b)}
}

// setAside moves a value that may be null to a tag, since solutions that merge
// into the same one are still duplicates. It returns the value's column.
func (sc scope) setAside(s *solutions, b binding) string {
	if !b.nullable() {
		return b.variable
	}
	tag := sc.names.fresh(b.variable)
	*s = sc.named(*s).renamed(b, tag)
	return tag
}

// mostCaseSplits is how many variables of a brave join get rules of their own.
// Each such rule lists every column, so more would make a program quadratic.
const mostCaseSplits = 4

// compatible is the brave join. It finds candidates by the first variables, and
// tests the rest.
func (sc scope) compatible(left, right solutions, pairs []pair) solutions {
	split := min(len(pairs), mostCaseSplits)
	joined := sc.joinByCases(left, right, pairs[:split])
	for _, p := range pairs[split:] {
		l, r := datalog.Var(p.left), datalog.Var(p.right)
		joined = joined.with(p.merged).and(sameUnlessNull(l, r))
		if p.left != p.merged.variable && p.right != p.merged.variable {
			joined = joined.and(assign(p.merged.variable, value{input: call("coalesce", l, r)}))
		}
	}
	return joined
}

func sameUnlessNull(a, b datalog.Term) datalog.Literal {
	return test(call("coalesce", call("sameterm", a, b), boolean(true)))
}

// joinByCases is, for one variable,
//
//	join(V, V, V)    :- left(V),    right(V).
//	join(V, null, V) :- left(null), right(V).
//	join(V, V, null) :- left(V),    right(null).
//
// More variables are taken one at a time, each step narrowing which values of
// right are still candidates. So there are three rules a variable, not three to
// the power of their number, and every rule joins by equality.
func (sc scope) joinByCases(left, right solutions, pairs []pair) solutions {
	right = sc.named(right)
	joined := left.beside(right)
	for _, p := range pairs {
		joined = joined.with(p.merged)
	}
	body, columns := sc.bodyOf(left), left.columns()
	var head datalog.Atom
	for i, p := range pairs {
		if columns = including(columns, p.right, p.merged.variable); i == len(pairs)-1 {
			columns = joined.columns()
		}
		head = sc.newAtom("join", columns)
		var narrowed datalog.Literal = keeping(sc.atomOf(right), columns)
		if i < len(pairs)-1 {
			narrowed = sc.candidates(keeping(sc.atomOf(right), columns))
		}
		step := rule(head, append(slices.Clip(body), narrowed)...)
		var rules []datalog.Rule
		for _, values := range p.cases() {
			rules = append(rules, values.Rule(step))
		}
		sc.emit("join on ?"+p.merged.name+", which may be unbound", rules...)
		body = []datalog.Literal{head}
	}
	return joined.heldBy(head)
}

// cases lists the ways in which the two sides can agree.
func (p pair) cases() []datalog.Substitution {
	merged := datalog.Var(p.merged.variable)
	cases := []datalog.Substitution{{p.left: merged, p.right: merged}}
	if p.left != p.merged.variable {
		cases = append(cases, datalog.Substitution{p.left: datalog.Null(), p.right: merged})
	}
	if p.right != p.merged.variable {
		cases = append(cases, datalog.Substitution{p.left: merged, p.right: datalog.Null()})
	}
	return cases
}

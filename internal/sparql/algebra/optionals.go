package algebra

import (
	"fmt"
	"maps"
)

// An OptionalResolver removes the negation that OPTIONAL would bring into a rule
// without need. An OPTIONAL that nothing depends on is dropped. One with a
// variable that must be bound becomes a join. One with a variable that must be
// unbound keeps only its unmatched solutions.
//
// Dropping is more than an optimisation: "b or not b" is undefined wherever b
// is. Duplicates are not preserved.
//
// Operators that come out alike in several calls are the same Node, so what the
// triples of a template have in common need be translated only once.
type OptionalResolver struct {
	outer            Variables
	inScope, certain map[Node]Variables
	asJoin           map[*LeftJoin]Node
	resolved         map[resolution]Node
	kept             map[neededOptional]Node
	used             map[Node]Variables
}

// A neededOptional is an OPTIONAL and the key of what is needed of it.
type neededOptional struct {
	optional *LeftJoin
	needs    string
}

// A resolution identifies what has become of an operator.
type resolution struct {
	original      Node
	onlyUnmatched bool
	inputs        string // their addresses
}

// NewOptionalResolver returns a resolver for patterns in which an enclosing
// EXISTS may have given the outer variables a value.
func NewOptionalResolver(outer Variables) *OptionalResolver {
	return &OptionalResolver{
		outer: outer, inScope: map[Node]Variables{}, certain: map[Node]Variables{},
		asJoin: map[*LeftJoin]Node{}, resolved: map[resolution]Node{},
		kept: map[neededOptional]Node{}, used: map[Node]Variables{},
	}
}

// Resolve returns n with only the OPTIONALs that the needs call for.
func (r *OptionalResolver) Resolve(n Node, needs Needs) Node {
	return r.resolve(n, needs.within(r.inScopeOf(n)))
}

func (r *OptionalResolver) resolve(n Node, needs Needs) Node {
	switch n := n.(type) {
	case *LeftJoin:
		return r.leftJoin(n, needs)
	case *Filter:
		return r.shared(n, &Filter{r.Resolve(n.Input, needs.given(n.Conditions)), n.Conditions})
	case *Join:
		return r.shared(n, &Join{r.joinParts(n.Parts, needs)})
	case *Union:
		union := &Union{Span: n.Span}
		for _, branch := range n.Branches {
			union.Branches = append(union.Branches, r.Resolve(branch, needs))
		}
		return r.shared(n, union)
	case *Lateral:
		return r.lateral(n, needs)
	case *Minus:
		left := r.Resolve(n.Left, needs.using(r.inScopeOf(n.Right)))
		return r.shared(n, &Minus{n.Span, left, r.Resolve(n.Right, Needs{Used: r.inScopeOf(n.Left)})})
	case *Extend:
		if !needs.Used[n.Variable.Variable] {
			return r.Resolve(n.Input, needs)
		}
		return r.shared(n, &Extend{n.Span, r.Resolve(n.Input, needs.using(MentionedIn(n.Expr))), n.Variable, n.Expr})
	case *Graph:
		return r.shared(n, &Graph{n.Span, n.Name, r.Resolve(n.Input, needs.beside(Named(n.Name)))})
	case *Project:
		if n.IsSliced() { // every solution counts, as in a Group
			return n
		}
		project := *n
		project.Input = r.Resolve(n.Input, needs)
		return r.shared(n, &project)
	}
	return n
}

// lateral resolves both sides as those of a join, except that the right one may
// look at any variable of the left.
func (r *OptionalResolver) lateral(n *Lateral, needs Needs) Node {
	given := r.inScopeOf(n.Left)
	needs = needs.beside(given.Within(r.inScopeOf(n.Right)))
	left := r.Resolve(n.Left, needs.using(Mentioned(n.Right)))
	outer := r.outer
	r.outer = outer.With(given)
	right := r.Resolve(n.Right, needs)
	r.outer = outer
	return r.shared(n, &Lateral{n.Span, left, right})
}

// shared returns the first node that original was resolved to and that is like this one.
func (r *OptionalResolver) shared(original, resolved Node) Node {
	var inputs []byte
	for _, input := range resolved.inputs() {
		inputs = fmt.Appendf(inputs, "%p", input)
	}
	optional, isOptional := resolved.(*LeftJoin)
	key := resolution{original, isOptional && optional.OnlyUnmatched, string(inputs)}
	if r.resolved[key] == nil {
		r.resolved[key] = resolved
	}
	return r.resolved[key]
}

func (r *OptionalResolver) leftJoin(n *LeftJoin, needs Needs) Node {
	if r.isIdle(n, needs) {
		return r.resolve(n.Left, needs)
	}
	if r.mustMatch(n, needs.Bound) {
		if r.asJoin[n] == nil {
			r.asJoin[n] = filtered(&Join{[]Node{n.Left, n.Right}}, n.Conditions)
		}
		return r.Resolve(r.asJoin[n], needs)
	}
	key := neededOptional{n, needs.within(r.inScopeOf(n)).key()}
	if r.kept[key] == nil {
		r.kept[key] = r.keep(n, needs)
	}
	return r.kept[key]
}

// keep resolves an OPTIONAL that stays one.
func (r *OptionalResolver) keep(n *LeftJoin, needs Needs) Node {
	left, right := r.inScopeOf(n.Left), r.inScopeOf(n.Right)
	resolved := *n
	if r.mustMatch(n, needs.Unbound.Within(r.certainOf(n.Right))) {
		resolved.OnlyUnmatched = true
	}
	used := needs.Used.With(MentionedIn(n.Conditions...), right.Within(left))
	resolved.Left = r.Resolve(n.Left, Needs{Used: used, Bound: needs.Bound.Without(right), Unbound: needs.Unbound.Without(right)})
	// Throwing away a solution of the right side would make an unmatched one.
	resolved.Right = r.Resolve(n.Right, Needs{Used: used})
	node := r.shared(n, &resolved)
	r.used[node] = needs.Used.With(r.used[node])
	return node
}

// Used returns the variables of an OPTIONAL that are looked at above it, in any
// pattern resolved so far. It reports false for one that r did not make.
func (r *OptionalResolver) Used(n *LeftJoin) (Variables, bool) {
	used, known := r.used[n]
	return used, known
}

// mustMatch reports whether one of the variables can be bound only by the right side of n.
func (r *OptionalResolver) mustMatch(n *LeftJoin, bound Variables) bool {
	for name := range bound {
		if r.inScopeOf(n.Right)[name] && !r.inScopeOf(n.Left)[name] && !r.outer[name] {
			return true
		}
	}
	return false
}

// isIdle reports whether the right side of n can bind no variable that is used,
// in any solution that is kept.
func (r *OptionalResolver) isIdle(n *LeftJoin, needs Needs) bool {
	for name := range r.inScopeOf(n.Right) {
		if needs.Used[name] && !r.certainOf(n.Left)[name] && !r.comesWithAny(n, name, needs.Bound) {
			return false
		}
	}
	return true
}

// comesWithAny reports whether an OPTIONAL before n binds name, along with one
// of the others that only it can bind.
func (r *OptionalResolver) comesWithAny(n *LeftJoin, name string, others Variables) bool {
	for other := range others {
		if origin := r.origin(n, other); origin != nil && origin != n && r.certainOf(origin.Right)[name] {
			return true
		}
	}
	return false
}

// origin returns the only OPTIONAL of the chain n that can bind a variable, if there is one.
func (r *OptionalResolver) origin(n Node, name string) *LeftJoin {
	for {
		optional, ok := n.(*LeftJoin)
		switch {
		case !ok || r.outer[name]:
			return nil
		case !r.inScopeOf(optional.Right)[name]:
			n = optional.Left
		case r.inScopeOf(optional.Left)[name]:
			return nil
		default:
			return optional
		}
	}
}

func (r *OptionalResolver) joinParts(parts []Node, needs Needs) []Node {
	holders := map[string]int{}
	for _, part := range parts {
		for name := range r.inScopeOf(part) {
			holders[name]++
		}
	}
	resolved := make([]Node, len(parts))
	for i, part := range parts {
		shared := r.inScopeOf(part).where(func(name string) bool { return holders[name] > 1 })
		resolved[i] = r.Resolve(part, needs.beside(shared))
	}
	return resolved
}

// inScopeOf is [InScope], in one step for each OPTIONAL of a chain.
func (r *OptionalResolver) inScopeOf(n Node) Variables {
	if r.inScope[n] != nil {
		return r.inScope[n]
	}
	switch n.(type) {
	case *LeftJoin, *Join, *Filter:
		r.inScope[n] = Variables{}
		for _, input := range n.inputs() {
			maps.Copy(r.inScope[n], r.inScopeOf(input))
		}
	default:
		r.inScope[n] = InScope(n)
	}
	return r.inScope[n]
}

// certainOf is [Certain], likewise.
func (r *OptionalResolver) certainOf(n Node) Variables {
	if optional, ok := n.(*LeftJoin); ok && r.certain[n] == nil {
		r.certain[n] = r.certainOf(optional.Left)
	} else if r.certain[n] == nil {
		r.certain[n] = Certain(n)
	}
	return r.certain[n]
}

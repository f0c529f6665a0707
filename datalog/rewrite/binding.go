package rewrite

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// A target is the component that demand is being passed into.
type target struct {
	*demand
	estimate
	predicates  []string
	definitions []int            // the indexes of their rules
	closure     closure          // if it has one predicate
	budget      int              // how many copies it may have
	usable      map[string][]int // the answers of usableColumns so far
}

func (d *demand) newTarget(c analysis.Component) *target {
	t := &target{
		demand: d, estimate: d.estimates[c.Predicates[0]], predicates: c.Predicates, definitions: c.Rules,
		budget: maxCopies, usable: map[string][]int{},
	}
	if len(c.Predicates) == 1 {
		t.closure = closureOf(d.survey, c.Predicates[0])
	}
	if t.costly {
		// The copies of a component with many rules are fewer, so that the program stays small.
		t.budget = max(maxCopies, min(maxCostlyCopies, 8*maxCostlyCopies/len(c.Rules)))
	}
	// A seed that grows through a large mutual recursion may come to ask for all of
	// it, and then each copy costs as much as the whole.
	const mostRulesCopiedTwice = 8
	if len(c.Predicates) > 1 && len(c.Rules) > mostRulesCopiedTwice {
		t.budget = 1
	}
	return t
}

// A binding says which values a read asks about: those that body gives to its columns.
type binding struct {
	read
	columns []int
	body    []datalog.Literal
	breadth breadth
	stratum int // of the reader, if the body is part of its recursion; else noStratum
}

const noStratum = -1

// seedRule derives the values asked about, under no name yet.
func (b binding) seedRule() datalog.Rule {
	return datalog.Rule{Head: datalog.Atom{Args: pick(b.Args, b.columns)}, Body: b.body}
}

func (b binding) seedKey() string {
	return fmt.Sprint(ruleKey(blankSingletons(b.seedRule())), " ", b.stratum)
}

func (b binding) key() string { return fmt.Sprint(b.Predicate, b.columns, b.seedKey()) }

// maxSearchedBody is the longest body that is searched for bindings.
const maxSearchedBody = 64

// bind finds the narrowest binding for a read, if it has one that is likely to
// pay: its own constants, the shortest chain from a narrow table, or a gate.
func (t *target) bind(r read) (binding, bool) {
	b := binding{read: r, stratum: noStratum}
	if slices.ContainsFunc(r.Args, isAnchor) {
		if b.columns = t.usableColumns(r.Atom, chain{}.boundColumns(r.Atom), anchored); len(b.columns) > 0 {
			return b, true
		}
	}
	if len(r.rule.Body) > maxSearchedBody {
		return b, false
	}
	links := t.helpers(r)
	for b.breadth = anchored; b.breadth <= t.broadestSeed(); b.breadth++ {
		if c, columns := t.bestChain(r, links, b.breadth); c != nil {
			b.columns = columns
			return t.withChain(b, t.sharpened(c, links, r)), true
		}
	}
	if i := slices.IndexFunc(links, t.isGate); i >= 0 && t.costly {
		b.columns, b.breadth = nil, vast
		return t.withChain(b, chain{links[i]}), true
	}
	return b, false
}

// bestChain returns the shortest chain of some breadth that restricts a read, and
// the columns that it binds. One that only filters the target comes before all
// others: it cannot cost more than the whole target does.
func (t *target) bestChain(r read, links []datalog.Literal, b breadth) (best chain, columns []int) {
	chains, order := chainsFrom(links, func(i int) bool { return t.starts(links[i], r, b) })
	for _, i := range order {
		bound := slices.DeleteFunc(chains[i].boundColumns(r.Atom), t.isParameter)
		if !slices.ContainsFunc(pick(r.Args, bound), chains[i].binds) {
			continue
		}
		usable := t.usableColumns(r.Atom, bound, b)
		if len(usable) == 0 {
			continue
		}
		if m, _ := t.methodFor(usable, b); m == byFilter {
			return chains[i], usable
		}
		if best == nil {
			best, columns = chains[i], usable
		}
	}
	return best, columns
}

func (t *target) withChain(b binding, c chain) binding {
	b.body = c.filtered(b.rule.Body)
	if slices.ContainsFunc(c, func(l datalog.Literal) bool { return t.recursesWith(l, b.read) }) {
		b.stratum = t.stratum(b.rule.Head.Predicate)
	}
	return b
}

// sharpened adds to a chain the narrow tables that only test its variables.
func (t *target) sharpened(c chain, links []datalog.Literal, r read) chain {
	sharp := slices.Clone(c)
	for _, l := range links {
		atom, _ := l.(datalog.Atom)
		cheap := isTable(l) && !t.estimates[atom.Predicate].costly && t.estimates.ofLink(l, r.rule.Body) <= narrow
		binds := slices.ContainsFunc(linkArgs(l), func(arg datalog.Term) bool { return arg.IsNamed() && !c.binds(arg) })
		if t.costly && cheap && !binds && !slices.ContainsFunc(c, func(link datalog.Literal) bool { return sameLiteral(link, l) }) {
			sharp = append(sharp, l)
		}
	}
	return sharp
}

// isGate reports whether l, though it binds nothing, is likely to have no match
// at all. Such is the branch of a join for a variable that might be unbound.
func (t *target) isGate(l datalog.Literal) bool {
	atom, ok := l.(datalog.Atom)
	return ok && !t.holds(atom) && (slices.Contains(atom.Args, datalog.Null()) || t.isSeed[atom.Predicate] && len(atom.Args) == 0)
}

// maxSpeculativePredicates is the size up to which a recursive component is
// restricted by seeds that may well be large.
const maxSpeculativePredicates = 4

// broadestSeed says how weak a restriction is still worth its cost. Almost any
// is, if it may avoid a closure or a cross product.
func (t *target) broadestSeed() breadth {
	if !t.costly || len(t.predicates) > maxSpeculativePredicates {
		return anchored
	}
	return broad
}

// helpers returns the other literals of the reader that a seed may be made from.
// Seeds come first, since they carry what is known from above.
func (t *target) helpers(r read) []datalog.Literal {
	_, positive := r.rule.Body[r.literal].(datalog.Atom)
	// A seed from the reader's own recursion makes the target a part of it.
	mayJoinRecursion := positive && t.costly && !t.stepwise(r.rule.Head.Predicate)
	var seeds, others []datalog.Literal
	joinsRecursion := false
	for _, l := range tablesOf(bodyWithout(r.rule.Rule, r.literal)) {
		atom, _ := l.(datalog.Atom)
		recurses := t.recursesWith(l, r)
		switch {
		case !t.settled(atom.Predicate), recurses && !mayJoinRecursion:
			continue
		case t.isSeed[atom.Predicate]:
			seeds = append(seeds, l)
		default:
			others = append(others, l)
		}
		joinsRecursion = joinsRecursion || recurses
	}
	if joinsRecursion { // a computed value must not come to feed itself
		return slices.Concat(seeds, others)
	}
	computations := slices.DeleteFunc(slices.Clone(r.rule.Body), func(l datalog.Literal) bool { return !isComputation(l) })
	return slices.Concat(seeds, others, inCanonicalOrder(computations))
}

// recursesWith reports whether the table l may depend on the head of the reader.
func (t *target) recursesWith(l datalog.Literal, r read) bool {
	atom, ok := l.(datalog.Atom)
	return ok && t.stratum(atom.Predicate) == t.stratum(r.rule.Head.Predicate)
}

// starts reports whether a chain of the given breadth can start at l.
func (t *target) starts(l datalog.Literal, r read, b breadth) bool {
	atom, _ := l.(datalog.Atom)
	if !slices.ContainsFunc(atom.Args, isAnchor) {
		switch c := t.component(atom.Predicate); {
		case c == t.current:
			return false // that would need the target whole
		case c > t.current && b == broad:
			return true // it is computed whole anyway
		case t.estimates[atom.Predicate].costly && t.estimates[atom.Predicate].breadth > t.breadth:
			return false // it had better be restricted by the target
		}
	}
	return t.estimates.ofLink(l, r.rule.Body) <= b
}

// isParameter reports whether a column, such as the graph, only says which of
// several closures is meant. Binding it alone would leave each as large.
func (t *target) isParameter(column int) bool {
	steps := t.closure.steps
	return len(steps) > 0 && len(steps[0].Head.Args) > 2 && t.closure.invariant(column) &&
		!slices.ContainsFunc(steps, func(s step) bool { return occurrences(tablesOf(s.rest)...)[s.Head.Args[column].Variable] == 0 })
}

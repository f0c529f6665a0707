package ground

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// String returns p in the syntax of clingo.
func (p *Program) String() string {
	var text strings.Builder
	for r := range p.ruleCount() {
		if head := p.head(r); head != noHead {
			fmt.Fprintf(&text, "a(%d)", head)
		}
		conditions := []string{"#true"}
		for _, l := range p.body(r) {
			conditions = append(conditions, fmt.Sprintf([]string{"a(%d)", "not a(%d)"}[l&1], l.atom()))
		}
		fmt.Fprintf(&text, " :- %s.\n", strings.Join(conditions, ", "))
	}
	return text.String()
}

func allAtoms(p *Program) []Atom {
	atoms := make([]Atom, p.atoms)
	for a := range atoms {
		atoms[a] = Atom(a)
	}
	return atoms
}

// randomProgram mixes even loops, which give choices, with rules that are
// mostly positive and near their heads, which give positive loops.
func randomProgram(seed uint64, maxAtoms int) *Program {
	random := rand.New(rand.NewPCG(seed, 1))
	p := &Program{}
	p.NewAtoms(2 + random.IntN(maxAtoms-1))
	pick := func() Atom { return Atom(random.IntN(p.atoms)) }
	choices := random.IntN(p.atoms/3 + 2)
	for i := range Atom(min(choices, p.atoms/2)) {
		p.AddRule(2*i, nil, []Atom{2*i + 1})
		p.AddRule(2*i+1, nil, []Atom{2 * i})
	}
	negativeShare := 0.4 * random.Float64()
	for range p.atoms/2 + random.IntN(2*p.atoms) {
		head := max(pick(), pick())
		var positive, negative []Atom
		for range min(random.IntN(30), 1+random.IntN(3)) {
			switch {
			case random.Float64() < negativeShare:
				negative = append(negative, pick())
			case random.IntN(2) == 0:
				positive = append(positive, min(max(head-3+Atom(random.IntN(7)), 0), Atom(p.atoms-1)))
			default:
				positive = append(positive, pick())
			}
		}
		p.AddRule(head, positive, negative)
	}
	for range random.IntN(3) {
		p.AddConstraint([]Atom{pick()}, []Atom{pick(), pick()}[:random.IntN(3)])
	}
	return p
}

func bodyHolds(body []literal, derived, assumed []bool) bool {
	return !slices.ContainsFunc(body, func(l literal) bool {
		return l.positive() && !derived[l.atom()] || !l.positive() && assumed[l.atom()]
	})
}

// leastModel derives all it can when "not a" means that a is not assumed.
func leastModel(p *Program, assumed []bool) []bool {
	derived := make([]bool, p.atoms)
	for changed := true; changed; {
		changed = false
		for head, r := range p.definitions {
			if !derived[head] && bodyHolds(p.body(r), derived, assumed) {
				derived[head], changed = true, true
			}
		}
	}
	return derived
}

func alternatingFixpoint(p *Program) []Truth {
	certain := make([]bool, p.atoms)
	for {
		possible := leastModel(p, certain)
		if next := leastModel(p, possible); !slices.Equal(next, certain) {
			certain = next
			continue
		}
		truth := make([]Truth, p.atoms)
		for a := range truth {
			if certain[a] {
				truth[a] = True
			} else if possible[a] {
				truth[a] = Undefined
			}
		}
		return truth
	}
}

func isAnswerSet(p *Program, set []bool) bool {
	for r := range p.ruleCount() {
		if head := p.head(r); (head == noHead || !set[head]) && bodyHolds(p.body(r), set, set) {
			return false
		}
	}
	return slices.Equal(leastModel(p, set), set)
}

func answerSetsByBruteForce(p *Program) [][]bool {
	var sets [][]bool
	set := make([]bool, p.atoms)
	for bits := range 1 << p.atoms {
		for a := range set {
			set[a] = bits>>a&1 == 1
		}
		if isAnswerSet(p, set) {
			sets = append(sets, slices.Clone(set))
		}
	}
	return sets
}

// intersection returns nil for no sets.
func intersection(sets [][]bool) []bool {
	if len(sets) == 0 {
		return nil
	}
	common := slices.Clone(sets[0])
	for _, set := range sets {
		for a := range set {
			common[a] = common[a] && set[a]
		}
	}
	return common
}

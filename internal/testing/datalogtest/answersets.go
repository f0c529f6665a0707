package datalogtest

import "github.com/sparql2dl/sparql2dl/datalog"

// A bruteForce lists answer sets by trying both values of each open fact.
type bruteForce struct {
	guessesLeft int // below 0, the list is incomplete
}

// answerSets ignores constraints.
func (b *bruteForce) answerSets(strata [][]datalog.Rule) []facts {
	sets := []facts{{}}
	for _, rules := range strata {
		var extended []facts
		for _, set := range sets {
			s := newStratum(rules, set, set)
			extended = append(extended, b.between(s, set, s.ceiling)...)
		}
		sets = extended
	}
	return sets
}

// between returns the answer sets between two bounds. Where the bounds meet,
// they are exactly what follows from them, which is what an answer set is.
func (b *bruteForce) between(s stratum, lower, upper facts) []facts {
	if b.guessesLeft < 0 {
		return nil
	}
	lower, upper = s.narrow(lower, upper)
	if len(lower.minus(upper)) > 0 {
		return nil
	}
	open := upper.minus(lower)
	if len(open) == 0 {
		return []facts{lower}
	}
	b.guessesLeft--
	guess := open.first()
	return append(b.between(s, lower.union(guess), upper), b.between(s, lower, upper.minus(guess))...)
}

// isQuick reports whether few guesses list all answer sets of p.
func isQuick(p *datalog.Program) bool {
	strata, _ := stratify(p)
	search := bruteForce{guessesLeft: 12}
	search.answerSets(strata)
	return search.guessesLeft >= 0
}

package rewrite

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// A scope hands out names that are not yet in use. For each name in use it
// holds the last number that was tried as a suffix.
type scope map[string]int

// predicateScope returns a scope that avoids the predicates of p and the
// keywords of HEX.
func predicateScope(p *datalog.Program) scope {
	s := scope{p.Output.Atom.Predicate: 0, datalog.Triple: 0}
	for _, keyword := range []string{"not", "true", "false", "possible", "null"} {
		s[keyword] = 0
	}
	for _, name := range p.Output.Shown {
		s[name] = 0
	}
	for _, r := range p.Rules {
		s[r.Head.Predicate] = 0
		for _, atom := range ruleReads(r) {
			s[atom.Predicate] = 0
		}
	}
	return s
}

// variableScope returns a scope that avoids the variables of r.
func variableScope(r datalog.Rule) scope {
	s := scope{}
	for t := range ruleTerms(r) {
		s[t.Variable] = 0
	}
	return s
}

func (s scope) fresh(wanted string) string {
	stem := wanted
	if unicode.IsDigit(rune(wanted[len(wanted)-1])) {
		stem += "_"
	}
	name := wanted
	for _, used := s[name]; used; _, used = s[name] {
		s[wanted]++
		name = stem + strconv.Itoa(s[wanted]+1)
	}
	s[name] = 0
	return name
}

// apart returns r with variables that are new in s.
func (s scope) apart(r datalog.Rule) datalog.Rule {
	renaming := datalog.Substitution{}
	for t := range ruleTerms(r) {
		if _, done := renaming[t.Variable]; t.IsNamed() && !done {
			renaming[t.Variable] = datalog.Var(s.fresh(t.Variable))
		}
	}
	return renaming.Rule(r)
}

// named returns args with a new variable in place of each wildcard.
func (s scope) named(args []datalog.Term) []datalog.Term {
	out := make([]datalog.Term, len(args))
	for i, t := range args {
		if out[i] = t; t.IsWildcard() {
			out[i] = datalog.Var(s.fresh("V"))
		}
	}
	return out
}

// label returns a short word for a constant, such as the end of an IRI, that
// may stand inside the name of a predicate.
func label(constant datalog.Term) string {
	const longest = 32
	text := strings.TrimRight(constant.Value.Value(), "/#")
	text = text[strings.LastIndexAny(text, "/#:")+1:]
	words := strings.FieldsFunc(text, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
	if len(words) == 0 {
		return "x"
	}
	word := strings.Join(words, "_")
	return word[:min(len(word), longest)]
}

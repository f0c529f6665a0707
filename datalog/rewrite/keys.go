package rewrite

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
)

// A speller writes keys that are equal just when what they spell is.
type speller struct {
	strings.Builder
	// numbers, if not nil, makes variables count by order of appearance alone.
	numbers map[string]int
}

func (s *speller) text(text string) {
	s.WriteString(strconv.Itoa(len(text)))
	s.WriteByte(':')
	s.WriteString(text)
}

func (s *speller) term(t datalog.Term) {
	switch {
	case !t.IsVariable():
		s.text(termkey.Of(t.Value))
	case s.numbers == nil || t.IsWildcard():
		s.text(t.Variable)
	default:
		if _, known := s.numbers[t.Variable]; !known {
			s.numbers[t.Variable] = len(s.numbers)
		}
		s.text(strconv.Itoa(s.numbers[t.Variable]))
	}
}

func (s *speller) atom(a datalog.Atom) {
	s.text(a.Predicate)
	for _, t := range a.Args {
		s.term(t)
	}
	s.WriteByte(')')
}

func (s *speller) inputs(inputs []datalog.Input) {
	for _, in := range inputs {
		switch in := in.(type) {
		case datalog.Term:
			s.term(in)
		case datalog.Call:
			s.WriteByte('(')
			s.text(in.Function)
			s.inputs(in.Args)
		case datalog.Selection:
			s.WriteByte('{')
			s.atom(datalog.Atom{Args: in.Template})
			s.atom(in.Atom)
		}
	}
	s.WriteByte(')')
}

func (s *speller) literal(l datalog.Literal) {
	switch l := l.(type) {
	case datalog.Atom:
		s.WriteByte('+')
		s.atom(l)
	case datalog.Negation:
		s.WriteString("-" + strconv.FormatBool(l.OfTruth))
		s.atom(l.Atom)
	case datalog.Guard:
		s.WriteByte('?')
		s.atom(l.Atom)
	case datalog.Comparison:
		s.WriteString("=" + strconv.FormatBool(l.Differ))
		s.term(l.Left)
		s.term(l.Right)
	case datalog.External:
		s.WriteString("&" + strconv.FormatBool(l.Negated))
		s.atom(datalog.Atom{Predicate: l.Name, Args: l.Outputs})
		s.inputs(l.Inputs)
	}
}

func literalKey(l datalog.Literal) string {
	var s speller
	s.literal(l)
	return s.String()
}

// ruleKey is the same for rules that differ only in the names of variables
// and, unless literals are much alike, in their order.
func ruleKey(r datalog.Rule) string {
	s := speller{numbers: map[string]int{}}
	s.atom(r.Head)
	for _, l := range inCanonicalOrder(r.Body) {
		s.literal(l)
	}
	return s.String()
}

// inCanonicalOrder sorts literals by what they say apart from names of variables.
func inCanonicalOrder(body []datalog.Literal) []datalog.Literal {
	if len(body) < 2 {
		return body
	}
	type keyed struct {
		datalog.Literal
		key string
	}
	list := make([]keyed, len(body))
	for i, l := range body {
		s := speller{numbers: map[string]int{}}
		s.literal(l)
		list[i] = keyed{l, s.String()}
	}
	slices.SortStableFunc(list, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	sorted := make([]datalog.Literal, len(body))
	for i, l := range list {
		sorted[i] = l.Literal
	}
	return sorted
}

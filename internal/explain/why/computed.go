package why

import (
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/explain/why/search"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
)

// mostRows is how many solutions are compared, to find the one that was meant to give a value.
const mostRows = 50_000

// waysTo returns some ways to match a body up to the literal that fails. If that
// computes a value which the triple needs, the likeliest to have been meant come first.
func (x *explainer) waysTo(start *search.Instance, position int) []*search.Instance {
	n := x.noteFor(start.Rule.Body, position)
	if n == nil || n.Kind != translate.NotesValue {
		return x.Matches(start, 0, position, mostWays)
	}
	result := n.terms[len(n.terms)-1]
	ways := x.Matches(start, 0, position, mostRows)
	scores := map[*search.Instance][3]int{}
	for _, way := range ways {
		var score [3]int
		needed := x.valueIn(way, result)
		if needed != search.Free {
			score[0] = x.likeness(x.valuesIn(way, n.terms[:len(n.terms)-1]), needed)
		}
		if len(x.Matches(way.Without(result), n.position+1, len(way.Rule.Body), 1)) > 0 { // the triple's other terms fit
			score[1] = 1
		}
		if x.problemWith(way, n) != "" {
			score[2] = 1
		}
		scores[way] = score
	}
	slices.SortStableFunc(ways, func(a, b *search.Instance) int {
		first, second := scores[a], scores[b]
		return slices.Compare(second[:], first[:])
	})
	return ways[:min(len(ways), mostWays)]
}

// likeness measures how much of a value's text its inputs hold. Escaping, case
// and punctuation do not count, since those are what a user misremembers.
func (x *explainer) likeness(inputs []store.ID, value store.ID) (length int) {
	text := x.lettersOf(value)
	for _, input := range inputs {
		if input == search.Free {
			continue
		}
		if part := x.lettersOf(input); strings.Contains(text, part) {
			length += len(part)
		}
	}
	return length
}

// lettersOf returns the letters and digits of a literal, or of what follows an IRI's namespace.
func (x *explainer) lettersOf(id store.ID) string {
	term := x.Terms.Term(id)
	text := term.Value()
	if term.Kind() == rdf.KindIRI {
		text = text[strings.LastIndexAny(text, "/#:")+1:]
	}
	if unescaped, err := url.PathUnescape(text); err == nil {
		text = unescaped
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// problemWith says why the expression before a note fails on an instance's values, or returns "".
func (x *explainer) problemWith(in *search.Instance, n *note) (problem string) {
	computation, ok := computationOf(in.Rule.Body[:n.position], n.terms[len(n.terms)-1])
	if !ok {
		return ""
	}
	values := x.valuesIn(in, slices.Collect(datalog.InputTerms(computation.Inputs...)))
	if slices.Contains(values, search.Free) {
		return ""
	}
	if n.diagnose == nil {
		call := datalog.External{Name: "failure", Inputs: computation.Inputs, Outputs: []datalog.Term{datalog.Wildcard(), datalog.Wildcard()}}
		var err error
		n.diagnose, err = native.Prepare(&in.Rule.Rule, call, x.Externals, x.Terms)
		x.fail(err)
	}
	if n.diagnose != nil {
		x.fail(n.diagnose(x.ctx, &native.Arguments{Values: values}, func(outputs []store.ID) { problem = x.Terms.Term(outputs[1]).Value() }))
	}
	return problem
}

// computationOf finds the literal that gives a variable the value of an expression.
func computationOf(body []datalog.Literal, result datalog.Term) (datalog.External, bool) {
	for _, l := range slices.Backward(body) {
		call, ok := l.(datalog.External)
		if ok && (call.Name == datalog.Eval || call.Name == datalog.Assign) && call.Outputs[0] == result {
			return call, true
		}
	}
	return datalog.External{}, false
}

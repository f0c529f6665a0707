package cycle

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Limit is the bound that a cycle has passed.
type Limit uint8

// The limits.
const (
	Rounds Limit = iota
	Facts
	Megabytes // of new values
	// Period says that the steps have come back to an earlier model, and would go round for ever.
	Period
)

// A Runaway is what is known of a cycle when it is stopped.
type Runaway struct {
	// Rule is the one that makes the new values, or has the selection that keeps changing.
	Rule  *datalog.Rule
	Limit Limit
	Bound int64
	// Samples has the latest facts of the rule's head or, where the cycle passes
	// through a selection, the keys of groups that changed in the last step.
	Samples [][]rdf.Term
	// MoreRounds says how to allow more rounds, if not by --allow-unsafe.
	MoreRounds string
}

// How much a message shows.
const (
	mostSamples  = 3
	mostPlaces   = 20
	longestQuote = 100
)

// Explain words a runaway of g's component.
func (g *Guard) Explain(r Runaway) *source.Diagnostic {
	subject, samples, cure := "this rule keeps making new values", "the latest values", "bound the recursion with a filter, or look for a cycle in the data"
	if g.component.ThroughSelection {
		subject, samples, cure = "an aggregate, LIMIT or OFFSET in this rule does not settle", "groups that keep changing", "look for a group that depends on its own result"
	}
	var hint strings.Builder
	hint.WriteString(g.describeCycle(r.Rule))
	if spelled := g.spell(r.Samples); len(spelled) > 0 {
		fmt.Fprintf(&hint, "%s:\n    %s\n", samples, strings.Join(spelled, "\n    "))
	}
	hint.WriteString(cure)
	var stop string
	switch r.Limit {
	case Rounds:
		stop = fmt.Sprintf("stopped after %d rounds", r.Bound)
		hint.WriteString("; if the rules do end, " + cmp.Or(r.MoreRounds, "pass --allow-unsafe"))
	case Facts:
		stop = fmt.Sprintf("the rules derived more than %d facts", r.Bound)
		hint.WriteString("; if the rules do end, raise --max-facts")
	case Megabytes:
		stop = fmt.Sprintf("the rules computed more than the limit of %d MB of new values", r.Bound)
		hint.WriteString("; if the rules do end, raise --max-facts")
	case Period:
		stop = fmt.Sprintf("its results repeat every %d rounds", r.Bound)
	}
	return r.Rule.Origin.Errorf("%s: %s", subject, stop).WithHint("%s", hint.String())
}

func (g *Guard) describeCycle(r *datalog.Rule) string {
	places := slices.DeleteFunc(g.places(r), func(s source.Span) bool { return s.File == nil })
	if len(places) == 0 {
		return ""
	}
	var text strings.Builder
	text.WriteString("the cycle:\n")
	for _, place := range places[:min(len(places), mostPlaces)] {
		position := place.Position()
		position.Column = 0
		fmt.Fprintf(&text, "    %s: %s\n", position, shortened(strings.Join(strings.Fields(place.Text()), " ")))
		if comment := commentAbove(place); comment != "" {
			fmt.Fprintf(&text, "        %s\n", shortened(comment))
		}
	}
	if len(places) > mostPlaces {
		fmt.Fprintf(&text, "    and %d more\n", len(places)-mostPlaces)
	}
	return text.String()
}

// commentAbove returns the nearest comment line in the paragraph of a HEX rule.
// In a printed program it quotes the SPARQL that the rule stands for.
func commentAbove(place source.Span) string {
	before := place.File.Text[:place.Start]
	for end := strings.LastIndexByte(before, '\n'); end > 0; {
		start := strings.LastIndexByte(before[:end], '\n')
		line := strings.TrimSpace(before[start+1 : end])
		if line == "" || strings.HasPrefix(line, "%") {
			return line
		}
		end = start
	}
	return ""
}

// spell returns the few rows that come first as text, so that threads do not change the message.
func (g *Guard) spell(rows [][]rdf.Term) []string {
	short := lexical.NewAbbreviator(slices.Concat(g.prefixes, vocab.WellKnown()))
	var lines []string
	for _, row := range rows {
		var words []string
		for _, t := range row {
			switch {
			case datalog.IsSymbol(t):
				words = append(words, t.Value())
			case t.IsBound():
				words = append(words, shortened(short.Term(t)))
			}
		}
		if len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	slices.Sort(lines)
	lines = slices.Compact(lines)
	return lines[:min(len(lines), mostSamples)]
}

func shortened(text string) string {
	characters := 0
	for at := range text {
		if characters++; characters > longestQuote {
			return text[:at] + " ..."
		}
	}
	return text
}

package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/source"
)

// rulesShown is how many of the costliest source rules the statistics list.
const rulesShown = 20

// Stats returns tables of where the time went, by phase and by source rule.
func (r *Result) Stats() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	r.phases.mutex.Lock()
	fmt.Fprint(table, "time\t  phase\n")
	for _, phase := range []string{"parse", "translate", "rewrite", "load", "solve", "sort", "print"} {
		fmt.Fprintf(table, "%s\t  %s\n", milliseconds(r.phases.spent[phase]), phase)
	}
	r.phases.mutex.Unlock()

	fmt.Fprint(table, "\ntime\trounds\tfacts\t  rule\n")
	costs := r.costsBySource()
	for _, c := range costs[:min(len(costs), rulesShown)] {
		fmt.Fprintf(table, "%s\t%d\t%d\t  %s\n", milliseconds(c.time), c.rounds, c.facts, c.clause)
	}
	if len(costs) > rulesShown {
		fmt.Fprintf(table, "\t\t\t  and %d more\n", len(costs)-rulesShown)
	}
	fmt.Fprint(table, r.backendStats)
	table.Flush()
	return text.String()
}

// A clause is a source rule or a query, or a part of one.
type clause struct {
	origin source.Span
	quote  string
}

func (c clause) String() string {
	if c.origin.File == nil {
		return "dataset"
	}
	return strings.TrimSpace(c.origin.Position().String() + "  " + message.Printable(c.quote))
}

// A cost is the work of the Datalog rules that stem from one clause.
type cost struct {
	clause        clause
	time          time.Duration
	rounds, facts int64
}

func (r *Result) costsBySource() []*cost {
	var costs []*cost
	byClause, clauseOf := map[clause]*cost{}, r.clauses()
	for _, stats := range r.ruleStats {
		from := clauseOf(stats.Origin, stats.Predicate)
		c := byClause[from]
		if c == nil {
			c = &cost{clause: from}
			byClause[from], costs = c, append(costs, c)
		}
		c.time, c.rounds, c.facts = c.time+stats.Time, max(c.rounds, stats.Rounds), c.facts+stats.Facts
	}
	slices.SortStableFunc(costs, func(a, b *cost) int { return cmp.Compare(b.time, a.time) })
	return costs
}

// clauses tells the parts of a query apart by the comments of its rules. The
// first rule of a group has a comment that quotes what the group translates.
func (r *Result) clauses() func(origin source.Span, predicate string) clause {
	type definition struct {
		origin    source.Span
		predicate string
	}
	quotes := map[definition]string{}
	var group clause
	for _, rule := range r.rules {
		if rule.Comment != "" || rule.Origin != group.origin {
			group.origin = rule.Origin
			group.quote, _, _ = strings.Cut(rule.Comment, "\n")
		}
		if defined := (definition{rule.Origin, rule.Head.Predicate}); quotes[defined] == "" && rule.Origin.File != nil {
			quotes[defined] = strings.Join(strings.Fields(group.quote), " ")
		}
	}
	return func(origin source.Span, predicate string) clause {
		if name := entailment.RuleName(origin); name != "" {
			return clause{origin, name}
		}
		return clause{origin, quotes[definition{origin, predicate}]}
	}
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }

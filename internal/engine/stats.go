package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/source"
)

// phases adds up the time of each phase of a job.
type phases struct {
	mutex sync.Mutex
	spent map[string]time.Duration
}

// time starts the clock for a phase, and returns the function that stops it.
func (p *phases) time(phase string) (stop func()) {
	start := time.Now()
	return func() {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		if p.spent == nil {
			p.spent = map[string]time.Duration{}
		}
		p.spent[phase] += time.Since(start)
	}
}

// rulesShown is how many of the costliest source rules the statistics list.
const rulesShown = 20

// Stats returns tables of where the time went, by phase and by source rule.
func (r *Result) Stats() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	r.engine.phases.mutex.Lock()
	fmt.Fprint(table, "time\t  phase\n")
	for _, phase := range []string{"parse", "translate", "rewrite", "load", "solve", "sort", "print"} {
		fmt.Fprintf(table, "%s\t  %s\n", milliseconds(r.engine.phases.spent[phase]), phase)
	}
	r.engine.phases.mutex.Unlock()

	fmt.Fprint(table, "\ntime\trounds\tfacts\t  rule\n")
	costs := r.costsBySource()
	for _, c := range costs[:min(len(costs), rulesShown)] {
		place := cmp.Or(c.origin.Position().String(), "dataset")
		fmt.Fprintf(table, "%s\t%d\t%d\t  %s\n", milliseconds(c.time), c.rounds, c.facts, place)
	}
	if len(costs) > rulesShown {
		fmt.Fprintf(table, "\t\t\t  and %d more\n", len(costs)-rulesShown)
	}
	if r.spilled != nil {
		fmt.Fprint(table, usageStats(r.spilled.usage))
	}
	table.Flush()
	return text.String()
}

// A cost is the work of the Datalog rules that stem from one source rule.
type cost struct {
	origin        source.Span
	time          time.Duration
	rounds, facts int64
}

func (r *Result) costsBySource() []*cost {
	var costs []*cost
	byOrigin := map[source.Span]*cost{}
	for _, stats := range r.ruleStats {
		c := byOrigin[stats.Origin]
		if c == nil {
			c = &cost{origin: stats.Origin}
			byOrigin[c.origin], costs = c, append(costs, c)
		}
		c.time, c.rounds, c.facts = c.time+stats.Time, max(c.rounds, stats.Rounds), c.facts+stats.Facts
	}
	slices.SortStableFunc(costs, func(a, b *cost) int { return cmp.Compare(b.time, a.time) })
	return costs
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }

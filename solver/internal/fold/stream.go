package fold

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

const unlimited = math.MaxInt

// A sink adds the rows of a body to a summary. A row starts with its key.
type sink struct {
	sync.Mutex
	ctx     context.Context
	into    *Summary
	width   int
	values  []valueColumn
	matches []match
	limit   int // how many more rows it takes
}

// A valueColumn says where a row has the value for some totals.
type valueColumn struct {
	totals native.Totals
	column int
}

// A match is what the row in hand matches in a part.
type match struct {
	*part
	column int // of the group or run; the values for the part's bounds follow it
	groups []int
	rows   int64 // of those groups together
}

// stream adds the rows of b to a summary. It gives up if there are more than limit.
func (t *Task) stream(ctx context.Context, b *body, into *Summary, limit int) error {
	s := &sink{ctx: ctx, into: into, limit: limit}
	q := plan.Query{Head: slices.Clone(b.keys), Variables: b.variables}
	for i, value := range b.values {
		if !value.IsWildcard() {
			s.values = append(s.values, valueColumn{into.totalsOf(i), len(q.Head)})
			q.Head = append(q.Head, value)
		}
	}
	for _, f := range b.factors {
		q.Goals = append(q.Goals, f.Goal)
		if f.part == nil {
			continue
		}
		s.matches = append(s.matches, match{part: f.part, column: len(q.Head)})
		q.Head = append(q.Head, f.Args[len(f.Args)-1])
		if f.part.index != nil {
			q.Head = append(q.Head, f.part.index.outerTerms()...)
		}
	}
	if !t.Idempotent {
		q.Head = withEveryVariable(q.Head, q.Goals)
	}
	if q.HasEmptyTable() {
		return nil
	}
	s.width = len(q.Head)
	return t.Run(ctx, &q, s)
}

// withEveryVariable lengthens a head so that a plan must give each match, once.
func withEveryVariable(head []plan.Term, goals []plan.Goal) []plan.Term {
	for _, g := range goals {
		for _, t := range g.Args {
			if _, isVariable := t.Variable(); isVariable && !slices.Contains(head, t) {
				head = append(head, t)
			}
		}
	}
	return head
}

// Take implements join.Sink.
func (s *sink) Take(cells []store.ID, count int) error {
	s.Lock()
	defer s.Unlock()
	s.limit -= count
	if s.limit < 0 {
		return errTryNext
	}
	into := s.into
	if count > 0 && into.width == 0 && len(s.values) == 0 && len(s.matches) == 0 {
		into.reserve(1)
		into.rows[into.number(nil)] += int64(count)
		return nil
	}
	group := -1
	for i := range count {
		row := cells[i*s.width:][:s.width]
		weight, err := s.weigh(row)
		if err != nil {
			return err
		}
		if weight == 0 {
			continue
		}
		// Rows tend to come group by group.
		if key := row[:into.width]; group < 0 || !slices.Equal(key, into.Key(group)) {
			group = into.number(key)
			into.reserve(into.count)
		}
		s.add(group, row, weight)
	}
	return nil
}

// weigh looks a row up in the parts, and returns how many rows it stands for.
func (s *sink) weigh(row []store.ID) (int64, error) {
	weight := int64(1)
	for i := range s.matches {
		m := &s.matches[i]
		if m.index == nil {
			m.groups = append(m.groups[:0], int(row[m.column]))
		} else if err := m.index.search(s.ctx, int(row[m.column]), row[m.column+1:], &m.groups); err != nil {
			return 0, err
		}
		m.rows = 0
		for _, group := range m.groups {
			m.rows = plus(m.rows, m.summary.rows[group])
		}
		weight = times(weight, m.rows)
	}
	return weight, nil
}

func (s *sink) add(group int, row []store.ID, weight int64) {
	s.into.rows[group] = plus(s.into.rows[group], weight)
	for _, v := range s.values {
		v.totals.Add(group, row[v.column], weight)
	}
	for i := range s.matches {
		m := &s.matches[i]
		for aggregate, totals := range m.summary.totals {
			if totals == nil {
				continue
			}
			// Each value of this part meets every combination of rows of the others.
			target, repeats := s.into.totalsOf(aggregate), weight/m.rows
			for _, other := range m.groups {
				target.Merge(group, totals, other, repeats)
			}
		}
	}
}

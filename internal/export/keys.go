package export

import (
	"fmt"
	"slices"
	"sort"
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An ordering says how terms are to be sorted.
type ordering struct {
	valuesTie  bool // 1 and 1.0 get the same key
	descending bool
}

func (o ordering) compare(a, b *order.Key) int {
	if o.valuesTie {
		return a.ByValue(b)
	}
	return a.Compare(b)
}

// keys returns for each listed term a key that both engines sort as ORDER BY
// sorts the term. That is its rank. If counts are among the values, it is
// k(N, Rank) for a term just above the count N, and k(N, 0) for N itself.
func (o ordering) keys(of *values) map[rdf.Term]string {
	type entry struct {
		term rdf.Term
		key  order.Key
	}
	entries := make([]*entry, len(of.terms))
	for i, t := range of.terms {
		entries[i] = &entry{t, order.KeyOf(t)}
	}
	slices.SortFunc(entries, func(a, b *entry) int { return o.compare(&a.key, &b.key) })
	sign := 1
	if o.descending {
		sign = -1
	}
	keys, rank := make(map[rdf.Term]string, len(entries)), 0
	for i, e := range entries {
		if i == 0 || o.compare(&entries[i-1].key, &e.key) != 0 {
			rank++
		}
		if !of.counts {
			keys[e.term] = strconv.Itoa(sign * rank)
		} else if floor, isCount := o.floor(&e.key); isCount {
			keys[e.term] = fmt.Sprintf("k(%d, 0)", sign*floor)
		} else {
			keys[e.term] = fmt.Sprintf("k(%d, %d)", sign*floor, sign*rank)
		}
	}
	return keys
}

// floor returns the greatest count that is not above key, or -1, and whether they tie.
func (o ordering) floor(key *order.Key) (count int, ties bool) {
	relation := func(n int) int {
		countKey := order.KeyOf(datalog.Int(int64(n)).Value)
		return o.compare(&countKey, key)
	}
	count = sort.Search(maxCount, func(n int) bool { return relation(n) > 0 }) - 1
	return count, count >= 0 && relation(count) == 0
}

// countKey returns the goals that bind key if v is a count.
func (b *body) countKey(v, key datalog.Term, o ordering) branch {
	floor := b.spell(v)
	goals := branch{fmt.Sprintf(b.isCount, floor)}
	if o.descending {
		floor = b.spell(b.temporary("Minus"))
		goals = append(goals, fmt.Sprintf(b.negative, floor, b.spell(v)))
	}
	return append(goals, b.spell(key)+" = k("+floor+", 0)")
}

// sortKey adds the goals that give t its key, and returns the key.
func (b *body) sortKey(t datalog.Term, o ordering) (string, error) {
	known := b.valuesOf(t)
	if !t.IsVariable() {
		return "0", nil
	}
	if known.skolems {
		return "", b.refuse(b.origin, "ordering by a blank node that a rule makes")
	}
	ranks, key, keys := b.newTable("key", "the order of "+b.spell(t)), b.temporary("Key"), o.keys(known)
	for _, term := range known.terms {
		ranks.addRow(encode(term), keys[term])
	}
	branches := []branch{{ranks.lookUp(t, key)}}
	if known.counts {
		branches = append(branches, b.countKey(t, key, o))
	}
	b.choose(branches, key)
	b.bind(key, valuesOf())
	return b.spell(key), nil
}

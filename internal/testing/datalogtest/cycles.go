package datalogtest

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/source"
)

// A text is a random program that is being written.
type text struct {
	*rand.Rand
	strings.Builder
}

// add writes a line. Each «a|b|c» in it becomes one of its choices.
func (t *text) add(format string, args ...any) {
	rest := fmt.Sprintf(format, args...)
	for {
		start := strings.Index(rest, "«")
		if start < 0 {
			t.WriteString(rest + "\n")
			return
		}
		inside, after, _ := strings.Cut(rest[start+len("«"):], "»")
		t.WriteString(rest[:start] + t.pick(strings.Split(inside, "|")...))
		rest = after
	}
}

func (t *text) pick(choices ...string) string { return choices[t.IntN(len(choices))] }

// addGraph writes node/1, link/3 and own/2 for a few nodes. Half of the graphs have no cycle.
func (t *text) addGraph() {
	nodes, acyclic, lightest := 3+t.IntN(4), t.IntN(2) == 0, -t.IntN(4)/3
	for n := range nodes {
		t.add("node(%d).", n)
		if n == 0 || t.IntN(3) == 0 {
			t.add("own(%d, %d).", n, t.IntN(6))
		}
	}
	for range nodes + t.IntN(nodes) {
		from, to := t.IntN(nodes), t.IntN(nodes)
		if acyclic {
			from, to = min(from, to), max(from, to)+1
		}
		t.add("link(%d, %d, %d).", from, to, lightest+t.IntN(4))
	}
}

func (t *text) program() *datalog.Program {
	p, err := hex.Parse(&source.File{Name: "random.hex", Text: t.String()}, "file:///")
	if err != nil {
		panic(err)
	}
	return p
}

// RandomSteps returns a small program whose recursion passes through aggregates.
// Some are monotone, some run on data without a cycle, and some never settle.
func RandomSteps(seed uint64) *datalog.Program {
	t := &text{Rand: rand.New(rand.NewPCG(seed, 1))}
	t.addGraph()
	t.add("«offer(X, X, V)|value(X, V)» :- own(X, V).")
	for range 1 + t.IntN(4)/3 {
		t.add("offer(Y, X, V) :- value(X, U), link(X, Y, W), «V = U + W|V = U + W|&eval[U + W](V)|V = U|V = U * W|V = W - U|V = if(U < W, U, W)»" +
			"«||||, V < 9|, &test[V < 9]|, &test[U > 1]|, not barred(Y)|, own(_, U)».")
		aggregate := "&" + t.pick("min", "min", "max", "sum", "count") + "[{U«|, Z» : offer(X, Z, U)}](V)"
		t.add("value(X, V) :- «node(X)|offer(X, _, _)|group(X)|near(_, X)», %s«, V != null|, V != null|, V != null||, V > 0, V < 7».", aggregate)
	}
	t.add("group(X) :- offer(X, _, _), not &count[{offer(X, _, _)}](0).")
	t.add("near(X, Y) :- link(X, Y, _), value(X, «_|_|1|2»). near(X, Z) :- near(X, Y), «near(Y, Z)|link(Y, Z, _)».")
	t.add("«barred(1).|barred(X) :- value(X, V), V > 3.|barred(X) :- near(X, X).|barred(X) :- node(X), not near(X, _).»")
	if t.IntN(4) == 0 {
		t.add("«%s»", strings.Join([]string{
			"value(0, N) :- &count[{value(_, 1)}](N).",
			"value(X, 1) :- node(X), not &count[{near(X, _)}](1).",
			"value(X, V) :- value(X, V), value(_, V), not value(X, 0).",
			"value(X, 2) :- node(X), &count[{link(X, _, _)}](N), &max[{U : value(X, U)}](N).",
			"value(X, 0) :- near(X, Y), near(Y, X), not group(Y).",
		}, "|"))
	}
	return t.program()
}

// RandomDefaults returns a small program under ordered semantics, whose rules
// shut each other out. Some negate through helpers, and some twice.
func RandomDefaults(seed uint64) *datalog.Program {
	t := &text{Rand: rand.New(rand.NewPCG(seed, 2))}
	t.add("#set semantics = ordered.")
	t.addGraph()
	const some = "«p|q|p|r»"
	t.add("«p|q»(X, V) :- own(X, V), V < 2.")
	for range 2 + t.IntN(4) {
		t.add("[«1|2|3|4»] " + some + "(X, V) :- " +
			"«node(X), V = 0|node(X), V = 1|link(Y, X, _), p(Y, V)|link(Y, X, _), q(Y, V)|link(X, Y, _), p(Y, V)|r(X, V)|lacks(X), V = 1»" +
			"«|, not p(X, _)|, not p(X, V)|, not q(X, _)|, not r(X, 0)|, not lacks(X)|, link(X, Z, _), not p(Z, _)|, not sees(X)».")
	}
	t.add("lacks(X) :- link(X, Y, _), not " + some + "(Y, _).")
	t.add("sees(X) :- link(Y, X, _), " + some + "(Y, _)«||, not lacks(Y)».")
	return t.program()
}

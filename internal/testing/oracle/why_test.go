package oracle

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

// An explanation is what why prints as JSON.
type (
	explanation struct {
		Verdict  string
		Steps    []proofStep
		Cycle    int
		Attempts []struct {
			By       place
			Failures []struct{ Held []premise }
		}
	}
	proofStep struct {
		Triple   explainedTriple
		Height   int
		By       place
		Bindings map[string]string
		Premises []premise
	}
	premise struct {
		place
		Triple    explainedTriple
		Step      int
		Undefined bool
		Match     []premise
	}
	place struct {
		Kind, File   string
		Line, Column int
	}
	explainedTriple struct{ Subject, Predicate, Object, Graph, From string }
)

// shortened turns a term of N-Triples into ours. The data has one blank node.
func shortened(text string) term {
	if isBlank(text) {
		return "_:n"
	}
	if value, _, isLiteral := strings.Cut(text, "^^"); isLiteral {
		return strings.Trim(value, `"`)
	}
	return strings.TrimSuffix(strings.Replace(text, "<"+namespace, ":", 1), ">")
}

func (t explainedTriple) triple() triple {
	return triple{shortened(t.Subject), shortened(t.Predicate), shortened(t.Object)}
}

func (t explainedTriple) isIn(d dataset) bool {
	graphs := []term{shortened(t.Graph)}
	if t.From != "" {
		graphs = strings.Split(t.From, " + ")
	}
	return slices.ContainsFunc(graphs, func(name term) bool { return slices.Contains(d[name], t.triple()) })
}

// A trial is rules and data, with their model by the reference.
type trial struct {
	ruleSet
	join              sparql2dl.Join
	certain, possible dataset
	// hasIdleOptionals says that a proof may leave out an OPTIONAL which the reference matches.
	hasIdleOptionals bool
}

func (c trial) explain(quad []term, threads int) (e explanation, printed string, err error) {
	opts := c.options()
	opts.Join, opts.Threads = c.join, threads
	explained, err := sparql2dl.Why(context.Background(), strings.ReplaceAll(strings.Join(quad, " "), "_:n", "_:b1"), opts)
	if err != nil {
		return e, "", err
	}
	var asJSON, asText bytes.Buffer
	err = errors.Join(explained.Write(&asJSON, "json"), explained.Write(&asText, "text"))
	return e, asText.String(), errors.Join(err, json.Unmarshal(asJSON.Bytes(), &e))
}

func (c trial) line(at place) string {
	lines := strings.Split(prologue+map[string]string{"rules.ttl": c.rules, "data.trig": c.data}[at.File], "\n")
	if at.Line < 1 || at.Line > len(lines) {
		return ""
	}
	return lines[at.Line-1]
}

func (c trial) ruleAt(at place, target term) (rule, bool) {
	for _, r := range slices.Concat(c.layers...) {
		if r.target == target && strings.Contains(c.line(at), r.String()) {
			return r, true
		}
	}
	return rule{}, false
}

// derivations returns the solutions of a rule that give a triple, if its
// patterns match only in the given data. Negations see the model.
func (c trial) derivations(r rule, data, negated, restored dataset, goal triple) (rows []solution) {
	w := world{data: data, negated: r.view(negated), restored: r.view(restored), settled: r.view(c.certain), join: c.join}
	for _, t := range r.template {
		w.steps, w.idle = new(int), slices.DeleteFunc(slices.Clone(r.spare), func(v term) bool { return slices.Contains(t[:], v) })
		for _, row := range r.where.eval(w).rows {
			if slices.Contains(graph{t}.filled(row, ""), goal) {
				rows = append(rows, row)
			}
		}
	}
	return rows
}

// checkInstance checks that the rule which a step names gives its triple from
// its premises alone, and with its bindings.
func (c trial) checkInstance(step proofStep, holding, negated dataset) error {
	r, found := c.ruleAt(step.By, shortened(step.Triple.Graph))
	if !found {
		return fmt.Errorf("no rule for that graph is at %v", step.By)
	}
	given := c.stated.without(c.stated)
	for _, p := range step.Premises {
		if p.Kind != "triple" {
			continue
		}
		if !p.Triple.isIn(holding) {
			return fmt.Errorf("the premise %v does not hold", p.Triple)
		}
		if p.Line != step.By.Line || !fitsPredicate(c.line(p.place)[p.Column-1:], p.Triple.triple()[1]) {
			return fmt.Errorf("the premise %v does not fit the pattern at %v", p.Triple, p.place)
		}
		graph := shortened(p.Triple.Graph)
		if p.Triple.From != "" {
			graph = r.from[slices.IndexFunc(r.from, func(name term) bool { return slices.Contains(holding[name], p.Triple.triple()) })]
		}
		given[graph] = given[graph].with(p.Triple.triple())
	}
	gives := func(data, negated dataset) bool {
		return slices.ContainsFunc(c.derivations(r, r.view(data), negated, holding, step.Triple.triple()), func(row solution) bool {
			return agrees(row, step.Bindings)
		})
	}
	if gives(given, negated) || c.hasIdleOptionals && gives(holding, negated) && gives(given, given) {
		return nil
	}
	return errors.New("the rule does not give that from these premises with these bindings")
}

func fitsPredicate(written string, predicate term) bool {
	isOpen := !isIRI(written) || strings.ContainsAny(written[2:3], "*?") // with no steps, any triple shows that the node is there
	return isOpen || strings.HasPrefix(written, predicate)
}

func agrees(row solution, bindings map[string]string) bool {
	for name, value := range bindings {
		if row["?"+name] != shortened(value) {
			return false
		}
	}
	return true
}

func (c trial) checkProof(e explanation) error {
	if len(e.Steps) == 0 {
		return errors.New("there is no proof")
	}
	for i, step := range e.Steps {
		if err := c.checkStep(e, step); err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	return nil
}

func (c trial) checkStep(e explanation, step proofStep) error {
	height := 1
	for _, p := range step.Premises {
		if p.Kind == "triple" {
			if p.Step < 1 || e.Steps[p.Step-1].Triple != p.Triple {
				return fmt.Errorf("no step proves %v", p.Triple)
			}
			height = max(height, e.Steps[p.Step-1].Height+1)
		}
	}
	switch t := step.Triple; {
	case step.By.Kind == "data":
		line := c.line(step.By)
		if step.Height != 0 || !strings.HasPrefix(line, shortened(t.Graph)+" {") || !strings.Contains(line, " "+graph{t.triple()}.String()) {
			return fmt.Errorf("%v does not state it at height 0", step.By)
		}
		return nil
	case step.Height != height:
		return fmt.Errorf("its height is %d, not %d", height, step.Height)
	case step.By.Kind == "merge":
		if from := step.Premises[0].Triple; from.triple() != t.triple() || !strings.Contains(t.From, shortened(from.Graph)) {
			return errors.New("that is no merge")
		}
		return nil
	}
	return c.checkInstance(step, c.certain, c.possible)
}

// heights applies the rules in rounds, and returns the round of each quad.
// Merging several graphs takes a round of its own.
func (c trial) heights() map[[4]term]int {
	heights := map[[4]term]int{}
	before, now := c.stated.without(c.stated), c.stated
	for round := 0; round < 2 || before.size() < c.certain.size(); round++ {
		next := maps.Clone(now)
		for _, q := range c.certain.quads() {
			if _, known := heights[[4]term(q)]; !known && slices.Contains(now[q[3]], triple(q[:3])) {
				heights[[4]term(q)] = round
			}
		}
		for _, r := range slices.Concat(c.layers...) {
			data := maps.Clone(r.view(now))
			if len(r.from) > 1 {
				data[""] = r.view(before)[""]
			}
			for _, t := range c.certain[r.target] {
				if !slices.Contains(next[r.target], t) && len(c.derivations(r, data, c.possible, c.certain, t)) > 0 {
					next[r.target] = next[r.target].with(t)
				}
			}
		}
		before, now = now, next
	}
	return heights
}

// checkCycle checks that each step is an instance of its rule in what may be
// true, and that the steps come round through a negation.
func (c trial) checkCycle(e explanation) error {
	if e.Cycle < 1 {
		return errors.New("there is no cycle")
	}
	negations := 0
	for i, step := range e.Steps {
		next := i + 2
		if next > len(e.Steps) {
			next = e.Cycle
		}
		link, depth := linkIn(step.Premises)
		if link.Step != next || link.Triple != e.Steps[next-1].Triple || link.Triple.isIn(c.certain) || !link.Triple.isIn(c.possible) {
			return fmt.Errorf("step %d does not lead to an undefined step %d", i+1, next)
		}
		if i+1 >= e.Cycle {
			negations += depth
		}
		if step.By.Kind != "merge" {
			if err := c.checkInstance(step, c.possible, c.certain); err != nil {
				return fmt.Errorf("step %d: %w", i+1, err)
			}
		}
	}
	if negations == 0 {
		return errors.New("the cycle has no negation")
	}
	return nil
}

// linkIn returns the premise that names a step, and under how many negations it is.
func linkIn(premises []premise) (premise, int) {
	for _, p := range premises {
		if p.Step > 0 {
			return p, 0
		}
		if link, depth := linkIn(p.Match); link.Step > 0 {
			return link, depth + 1
		}
	}
	return premise{}, 0
}

// checkAttempts checks that each rule listed fails somewhere after premises that may hold.
func (c trial) checkAttempts(e explanation, quad []term) error {
	for _, attempt := range e.Attempts {
		if _, found := c.ruleAt(attempt.By, quad[3]); !found || len(attempt.Failures) == 0 {
			return fmt.Errorf("no rule fails at %v", attempt.By)
		}
		for _, failure := range attempt.Failures {
			if slices.ContainsFunc(failure.Held, func(p premise) bool { return p.Kind == "triple" && !p.Triple.isIn(c.possible) }) {
				return fmt.Errorf("a premise of the rule at %v does not hold", attempt.By)
			}
		}
	}
	return nil
}

// check asks about one quad. A height of -1 is not checked.
func (c trial) check(quad []term, height int) error {
	e, printed, err := c.explain(quad, 1)
	if err != nil {
		return err
	}
	verdict := "missing"
	switch t := triple(quad[:3]); {
	case slices.Contains(c.certain[quad[3]], t):
		if verdict, err = "true", c.checkProof(e); err == nil && height >= 0 && e.Steps[0].Height != height {
			err = fmt.Errorf("the least height is %d, not %d", height, e.Steps[0].Height)
		}
	case slices.Contains(c.possible[quad[3]], t):
		verdict, err = "undefined", c.checkCycle(e)
	default:
		err = c.checkAttempts(e, quad)
	}
	if e.Verdict != verdict {
		err = errors.New("it is " + verdict)
	}
	if err != nil {
		return fmt.Errorf("%w\n%s", err, printed)
	}
	return nil
}

// someOf returns up to n of the quads.
func someOf(g *generator, n int, quads answer) answer {
	g.Shuffle(len(quads), func(i, j int) { quads[i], quads[j] = quads[j], quads[i] })
	return quads[:min(n, len(quads))]
}

func TestProofsOfRecursiveRules(t *testing.T) {
	t.Parallel()
	forSeeds(t, 50, func(seed int) outcome {
		g := newGenerator(seed, mix{})
		c := trial{ruleSet: g.ruleSet(true, 30), join: sparql2dl.BraveJoin}
		c.certain, c.possible = wellFounded(c.stated, c.layers)
		heights, inferred := c.heights(), c.certain.without(c.stated).quads()
		slices.SortStableFunc(inferred, func(a, b []term) int { return heights[[4]term(b)] - heights[[4]term(a)] })
		r := pick(g, c.layers[0]...)
		guess := []term{pick(g, nodes...), pick(g, ":q", ":r"), pick(g, nodes...), r.target}
		highest := min(len(inferred), 2)
		var errs []error
		for _, q := range slices.Concat(inferred[:highest], someOf(g, 2, inferred[highest:]), someOf(g, 2, c.possible.without(c.certain).quads()), answer{guess}) {
			height := heights[[4]term(q)]
			if q[1] == ":s" || q[1] == ":t" { // a proof has one member of a group, where the rounds have none
				height = -1
			}
			errs = append(errs, c.check(q, height))
		}
		return outcome{c.String(), errors.Join(errs...), len(inferred) > 0}
	})
}

func TestProofsOfEveryPattern(t *testing.T) {
	t.Parallel()
	m := everything
	m.optional, m.patternAggregates, m.wide = 12, 5, 10
	forSeeds(t, 50, func(seed int) outcome {
		g := newGenerator(seed, m)
		c := trial{ruleSet: ruleSet{stated: g.dataset()}, join: pick(g, sparql2dl.BraveJoin, sparql2dl.BraveJoin, sparql2dl.CautiousJoin, sparql2dl.StrictJoin)}
		if c.join != sparql2dl.BraveJoin {
			g.exists, g.patternAggregates = 0, 0
		}
		c.stated[":out"] = nil
		var r rule
		var derived graph
		for tries := 0; len(derived) == 0 && tries < 4; tries++ {
			g.budget = 2 + g.IntN(6)
			template := graph{{pick(g, g.variable(), g.variable(), ":a"), ":made", pick(g, g.variable(), g.variable(), "1")}}
			r = rule{target: ":out", from: []term{":a"}, fromNamed: graphNames, where: g.group(), template: template}
			derived = r.derive(newWorld(c.stated, c.join), 0)
		}
		c.layers, c.data = [][]rule{{r}}, c.stated.String()+":out { "+r.String()+" }\n"
		c.certain = maps.Clone(c.stated)
		c.certain[":out"] = derived
		c.possible, c.hasIdleOptionals = c.certain, strings.Contains(r.String(), "OPTIONAL")
		var errs []error
		for _, q := range append(someOf(g, 2, derived.quads(":out")), []term{pick(g, nodes...), ":made", pick(g, constants...), ":out"}) {
			errs = append(errs, c.check(q, -1))
		}
		return outcome{r.String() + "\n\n" + c.stated.String() + "join " + string(c.join) + ", ", errors.Join(errs...), len(derived) > 0}
	})
}

func TestExplanationsDoNotDependOnThreads(t *testing.T) {
	t.Parallel()
	forSeeds(t, 50, func(seed int) outcome {
		g := newGenerator(seed, mix{})
		c := trial{ruleSet: g.ruleSet(true, 30)}
		_, possible := wellFounded(c.stated, c.layers)
		quads := someOf(g, 1, possible.without(c.stated).quads())
		for _, q := range quads {
			_, one, err := c.explain(q, 1)
			if _, four, _ := c.explain(q, 4); err != nil || one != four {
				return outcome{c.String(), errors.Join(err, errors.New(one+"\n"+four)), true}
			}
		}
		return outcome{telling: len(quads) > 0}
	})
}

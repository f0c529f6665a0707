package why

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/explain/why/search"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

func (x *explainer) explainTrue(e *Explanation, goal quad) {
	e.Verdict = True
	var fact *search.Fact
	if !x.Direct {
		fact = x.Prove(goal[:], search.Certain)
	}
	if fact == nil && x.generalise() {
		fact = x.Prove(goal[:], search.Certain)
	}
	if fact == nil && x.admitDefaults() {
		fact = x.Prove(goal[:], search.Certain)
	}
	switch {
	case x.Varies && (fact == nil || fact.Height > 0):
		e.Remarks = []string{"Every answer set has it.", variesRemark}
	case fact != nil:
		e.Steps = x.proof(fact)
		if x.hasAnswerSets() {
			e.Remarks = []string{"This proof holds in every answer set."}
		}
	case x.hasAnswerSets():
		e.Remarks = []string{"Every answer set has it, but no one proof holds in all of them: it takes reasoning by cases."}
	case x.Direct:
		e.Remarks = []string{"This answer comes from reading the data as an ontology under owl-direct, not from rules, so it has no proof."}
	default:
		e.Remarks = []string{"No proof of it was found among the rules."}
	}
}

// proof returns a step for each triple of a derivation, nearest the goal first.
// Any two derivations of a triple are equally high, so keeping the first makes no cycle.
func (x *explainer) proof(goal *search.Fact) []*Step {
	var steps []*Step
	facts, numbers := []*search.Fact{goal}, map[quad]int{quad(goal.Args): 1}
	for len(steps) < len(facts) && !x.stopped() {
		step, findings := x.step(facts[len(steps)])
		for i, f := range findings {
			if f.Kind != IsTriple {
				continue
			}
			if numbers[quad(f.fact.Args)] == 0 {
				facts = append(facts, f.fact)
				numbers[quad(f.fact.Args)] = len(facts)
			}
			step.Premises[i].Step = numbers[quad(f.fact.Args)]
		}
		steps = append(steps, step)
	}
	x.locate(steps, facts)
	return steps
}

// reasonerRule names the rule that takes in a reasoner's triples. Its variables would only repeat them.
const reasonerRule = "ds-reasoner"

func (x *explainer) step(fact *search.Fact) (*Step, []finding) {
	in := fact.By
	step := &Step{Triple: x.triple(quad(fact.Args)), Height: int(fact.Height), Reason: x.reason(in)}
	if step.By == ByData {
		return step, nil
	}
	findings := x.findings(in, len(in.Rule.Body))
	step.Premises = premisesOf(findings)
	switch {
	case step.By == ByRule:
		n := x.templateOf(in.Rule)
		step.Bindings = x.bindings(in, n.Names, n.terms)
	case step.By == ByRegime && x.axiomOf(in) == nil && step.Name != reasonerRule:
		names, terms := regimeVariables(in.Rule.Rule)
		step.Bindings = x.bindings(in, names, terms)
	}
	step.Bindings = slices.DeleteFunc(step.Bindings, func(b Binding) bool { return !b.Value.IsBound() })
	return step, findings
}

// templateOf returns the note that ends a user's rule, or nil for another rule.
func (x *explainer) templateOf(r *search.Rule) *note {
	if len(r.Body) == 0 {
		return nil
	}
	if n := x.noteAt(r.Body, len(r.Body)-1); n != nil && n.Kind == translate.NotesTemplate {
		return n
	}
	return nil
}

// reason names the rule of an instance. A file's name is left to [explainer.locate].
func (x *explainer) reason(in *search.Instance) Reason {
	r := in.Rule
	if _, loads := r.Loads(); loads {
		return Reason{By: ByData}
	}
	if n := x.templateOf(r); n != nil {
		return Reason{By: ByRule, At: r.Origin.Position(), Template: oneLine(n.Text)}
	}
	origin := r.Origin
	if axiom := x.axiomOf(in); axiom != nil {
		origin = axiom.Origin
	}
	if name, meaning := entailment.Describe(origin); name != "" {
		meaning, _, _ = strings.Cut(meaning, "; ") // the rest is about helper predicates
		meaning, _, _ = strings.Cut(meaning, ". ")
		return Reason{By: ByRegime, Name: name, Meaning: meaning}
	}
	return Reason{By: ByMerge}
}

// axiomOf returns the fact, written in a regime, that an instance only puts into a graph.
func (x *explainer) axiomOf(in *search.Instance) *search.Rule {
	matched := in.Matched()
	if len(matched) == 0 || matched[0] == nil || matched[0].By == nil {
		return nil
	}
	if r := matched[0].By.Rule; len(r.Body) == 0 && slices.Equal(matched[0].Args, x.valuesIn(in, in.Rule.Head.Args[:datalog.GraphColumn])) {
		return r
	}
	return nil
}

// regimeVariables returns the variables of a regime's rule but its graph, named as SPARQL would.
func regimeVariables(r datalog.Rule) (names []string, terms []datalog.Term) {
	for _, l := range r.Body {
		for t := range datalog.Terms(l) {
			if t.IsNamed() && t != r.Head.Args[datalog.GraphColumn] && !slices.Contains(terms, t) {
				names, terms = append(names, strings.ToLower(t.Variable)), append(terms, t)
			}
		}
	}
	return names, terms
}

// locate gives each step that a file states its place.
func (x *explainer) locate(steps []*Step, facts []*search.Fact) {
	var loads []*search.Rule
	stated := map[*search.Rule][]int{}
	for i, step := range steps {
		if r := facts[i].By.Rule; step.By == ByData {
			if stated[r] == nil {
				loads = append(loads, r)
			}
			stated[r] = append(stated[r], i)
		}
	}
	for _, r := range loads {
		read, _ := r.Loads()
		var quads []rdf.Quad
		for _, i := range stated[r] {
			var terms [len(quad{})]rdf.Term
			for column := range read.Outputs { // a file's default graph may be loaded under any name
				terms[column] = x.Terms.Term(facts[i].Args[column])
			}
			quads = append(quads, rdf.Quad{Subject: terms[0], Predicate: terms[1], Object: terms[2], Graph: terms[3]})
		}
		places, err := x.Locate(x.ctx, filesOf(read), quads)
		x.fail(err)
		for j, place := range places {
			steps[stated[r][j]].At = place
		}
	}
}

func filesOf(read datalog.External) []string {
	var locations []string
	for t := range datalog.InputTerms(read.Inputs...) {
		locations = append(locations, t.Value.Value())
	}
	return locations
}

// sourcesOf describes a graph that has no IRI by what it is made of.
func (x *explainer) sourcesOf(graph rdf.Term) string {
	if name, known := x.graphNames[graph]; known {
		return name
	}
	x.graphNames[graph] = "itself" // graphs may merge each other
	var sources []string
	for _, start := range x.Starts(datalog.Triple, []store.ID{search.Free, search.Free, search.Free, x.Terms.Intern(graph)}) {
		if r := start.Rule; !r.Head.Args[datalog.GraphColumn].IsVariable() {
			sources = append(sources, x.sourcesIn(start)...)
		}
	}
	if sources = slices.Compact(sources); len(sources) == 0 {
		sources = []string{"no loaded graph"}
	}
	x.graphNames[graph] = strings.Join(sources, " + ")
	return x.graphNames[graph]
}

func (x *explainer) sourcesIn(start *search.Instance) []string {
	switch reason := x.reason(start); reason.By {
	case ByData:
		if read, _ := start.Rule.Loads(); len(start.Rule.Body) == 1 { // not what a server leaves undefined
			return filesOf(read)
		}
	case ByRule:
		return []string{"the rule at " + lineOf(reason.At)}
	case ByMerge:
		merged := start.Rule.Body[0].(datalog.Atom).Args[datalog.GraphColumn].Value
		if datalog.IsSymbol(merged) {
			return []string{x.sourcesOf(merged)}
		}
		return []string{x.short.Term(merged)}
	}
	return nil
}

// lineOf returns file:line.
func lineOf(at source.Position) string {
	at.Column = 0
	return at.String()
}

package why

import (
	"bufio"
	"encoding/json"
	"io"

	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// The JSON form, which docs/why.md describes. Terms are in N-Triples syntax,
// and everything that a page would show has its wording in "text".
type (
	jsonExplanation struct {
		Triple   *jsonTriple   `json:"triple"`
		Verdict  Verdict       `json:"verdict"`
		Remarks  []string      `json:"remarks,omitempty"`
		Steps    []jsonStep    `json:"steps,omitempty"`
		Cycle    int           `json:"cycle,omitempty"`
		Attempts []jsonAttempt `json:"attempts,omitempty"`
	}
	jsonTriple struct {
		Text      string `json:"text"`
		Subject   string `json:"subject"`
		Predicate string `json:"predicate"`
		Object    string `json:"object"`
		Graph     string `json:"graph,omitempty"`
		From      string `json:"from,omitempty"`
	}
	jsonPlace struct {
		File   string `json:"file,omitempty"`
		Line   int    `json:"line,omitempty"`
		Column int    `json:"column,omitempty"`
	}
	jsonReason struct {
		Kind ReasonKind `json:"kind"`
		Text string     `json:"text"`
		jsonPlace
		Name     string `json:"name,omitempty"`
		Template string `json:"template,omitempty"`
	}
	jsonStep struct {
		ID       int               `json:"id"`
		Triple   *jsonTriple       `json:"triple"`
		Height   *int              `json:"height,omitempty"`
		By       jsonReason        `json:"by"`
		Bindings map[string]string `json:"bindings,omitempty"`
		Premises []jsonPremise     `json:"premises,omitempty"`
	}
	jsonPremise struct {
		Kind PremiseKind `json:"kind"`
		Text string      `json:"text"`
		jsonPlace
		Triple    *jsonTriple       `json:"triple,omitempty"`
		Step      int               `json:"step,omitempty"`
		Undefined bool              `json:"undefined,omitempty"`
		Clause    string            `json:"clause,omitempty"`
		Bindings  map[string]string `json:"bindings,omitempty"`
		Result    string            `json:"result,omitempty"`
		Needed    string            `json:"needed,omitempty"`
		Count     int               `json:"count,omitempty"`
		Inputs    []jsonInput       `json:"inputs,omitempty"`
		Match     []jsonPremise     `json:"match,omitempty"`
	}
	jsonInput struct {
		Text    string        `json:"text"`
		Value   string        `json:"value,omitempty"`
		Triples []*jsonTriple `json:"triples,omitempty"`
	}
	jsonAttempt struct {
		By       jsonReason    `json:"by"`
		For      *jsonTriple   `json:"for,omitempty"`
		Failures []jsonFailure `json:"failures"`
	}
	jsonFailure struct {
		Held   []jsonPremise `json:"held,omitempty"`
		Failed jsonPremise   `json:"failed"`
	}
)

func (w wording) writeJSON(out io.Writer) error {
	doc := jsonExplanation{Triple: w.jsonTriple(w.Triple), Verdict: w.Verdict, Remarks: w.Remarks, Cycle: w.Cycle}
	for i, s := range w.Steps {
		step := jsonStep{ID: i + 1, Triple: w.jsonTriple(s.Triple), By: s.json(), Bindings: jsonBindings(s.Bindings), Premises: w.jsonPremises(s.Premises)}
		if w.Verdict == True {
			step.Height = &s.Height
		}
		doc.Steps = append(doc.Steps, step)
	}
	for _, a := range w.Attempts {
		attempt := jsonAttempt{By: a.json(), Failures: []jsonFailure{}}
		if a.For != nil {
			attempt.For = w.jsonTriple(*a.For)
		}
		for _, f := range a.Failures {
			attempt.Failures = append(attempt.Failures, jsonFailure{w.jsonPremises(f.Held), w.jsonPremise(f.Failed, w.failed(f.Failed))})
		}
		doc.Attempts = append(doc.Attempts, attempt)
	}
	buffered := bufio.NewWriter(out)
	encoder := json.NewEncoder(buffered)
	encoder.SetEscapeHTML(false) // every IRI has angle brackets
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(doc); err != nil {
		return err
	}
	return buffered.Flush()
}

func jsonTerm(t rdf.Term) string {
	if !t.IsBound() {
		return ""
	}
	return t.String()
}

func (w wording) jsonTriple(t Triple) *jsonTriple {
	return &jsonTriple{w.triple(t), jsonTerm(t.Subject), jsonTerm(t.Predicate), jsonTerm(t.Object), jsonTerm(t.Graph), t.From}
}

func placeOf(at source.Position) jsonPlace { return jsonPlace{at.File, at.Line, at.Column} }

func (r Reason) json() jsonReason {
	return jsonReason{r.By, r.String(), placeOf(r.At), r.Name, r.Template}
}

func jsonBindings(bindings []Binding) map[string]string {
	values := map[string]string{}
	for _, b := range bindings {
		if b.Value.IsBound() {
			values[b.Variable] = b.Value.String()
		}
	}
	return values
}

func (w wording) jsonPremises(premises []Premise) []jsonPremise {
	var all []jsonPremise
	for _, p := range premises {
		all = append(all, w.jsonPremise(p, w.held(p)))
	}
	return all
}

func (w wording) jsonPremise(p Premise, text string) jsonPremise {
	premise := jsonPremise{
		Kind: p.Kind, Text: text, jsonPlace: placeOf(p.At), Step: p.Step, Undefined: p.Undefined, Clause: p.Text,
		Bindings: jsonBindings(p.Values), Result: jsonTerm(p.Result), Needed: jsonTerm(p.Needed), Count: p.Count, Match: w.jsonPremises(p.Match),
	}
	if p.Kind == IsTriple {
		premise.Triple = w.jsonTriple(p.Triple)
	}
	texts := w.inputs(p)
	for i, in := range p.Inputs {
		input := jsonInput{Text: texts[i], Value: jsonTerm(in.Value)}
		for _, t := range in.Triples {
			input.Triples = append(input.Triples, w.jsonTriple(t))
		}
		premise.Inputs = append(premise.Inputs, input)
	}
	return premise
}

package why

import (
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// An Explanation says why a triple is in the dataset, or is not. It is flat:
// steps name each other by number, so no depth of proof is a depth of data.
type Explanation struct {
	Triple  Triple
	Verdict Verdict
	// Steps is the proof of a true triple, which is the first, or the way from an
	// undefined one to a cycle and round it. Step n is Steps[n-1].
	Steps []*Step
	// Cycle is the step to which the last step of an undefined triple leads back,
	// or 0 if the cycle is on another server.
	Cycle int
	// Attempts are the rules that could have made a missing triple.
	Attempts []Attempt
	// Remarks are sentences: near spellings, and what cannot be said.
	Remarks  []string
	Prefixes []rdf.Prefix
}

// A Verdict is the truth of a triple.
type Verdict string

// The verdicts.
const (
	True      Verdict = "true"
	Missing   Verdict = "missing"
	Undefined Verdict = "undefined"
)

// A Triple is a quad or, if From is set, a triple of the graph that a FROM
// clause makes of the sources listed there.
type Triple struct {
	rdf.Quad
	From string
	// Variables names the terms that are unbound, in a pattern that nothing matches.
	Variables [4]string
}

// A Step is a triple and the reason for it.
type Step struct {
	Triple Triple
	// Height is the number of steps on the longest way down to the data, in a proof.
	Height int
	Reason
	Bindings []Binding
	Premises []Premise
}

// A Reason is a file that states a triple, or a rule that makes it.
type Reason struct {
	By ReasonKind
	At source.Position // of the triple or the rule; zero for a merge or a regime
	// Name and Meaning are those of a regime's rule.
	Name, Meaning string
	// Template is the template triple of a user's rule, as written.
	Template string
}

// A ReasonKind is a way in which a triple gets into a graph.
type ReasonKind string

// The kinds of reason.
const (
	ByData   ReasonKind = "data"
	ByRule   ReasonKind = "rule"
	ByRegime ReasonKind = "entailment"
	ByMerge  ReasonKind = "merge"
)

// A Binding is the value of a variable. The zero Term is unbound.
type Binding struct {
	Variable string
	Value    rdf.Term
}

// A Premise is a part of a rule's pattern that held or, in a [Failure], did not.
type Premise struct {
	Kind PremiseKind
	At   source.Position
	// Text is the clause as written; of a pattern, with its known values put in.
	Text   string
	Values []Binding

	Triple    Triple // of a triple
	Step      int    // the step that explains it, if any does
	Undefined bool

	// Result is that of a value or an aggregate. In a failure, Needed is the
	// result that the triple would take.
	Result, Needed rdf.Term
	// Inputs are the first few of the Count solutions that an aggregate was given.
	Inputs []Input
	Count  int
	// Problem says why a value has no result.
	Problem string
	// Match is what is there after all, of an absence that fails, is undefined, or held only earlier.
	Match []Premise
}

// A PremiseKind is a kind of premise.
type PremiseKind string

// The kinds of premise.
const (
	IsTriple    PremiseKind = "triple"
	IsPattern   PremiseKind = "pattern" // only in a failure
	IsAbsence   PremiseKind = "absence"
	IsFilter    PremiseKind = "filter"
	IsValue     PremiseKind = "value"
	IsAggregate PremiseKind = "aggregate"
	IsTable     PremiseKind = "values"
	IsService   PremiseKind = "service"
	IsSlice     PremiseKind = "slice"
)

// An Input is one solution that an aggregate was given.
type Input struct {
	Value   rdf.Term // the zero Term if the aggregate takes none, or it is unbound
	Triples []Triple
}

// An Attempt is a rule whose template fits a missing triple.
type Attempt struct {
	Reason
	// For is set if the rule is not for that triple, but for one that another attempt lacks.
	For *Triple
	// Failures has one entry, or one for each branch of a UNION.
	Failures []Failure
}

// A Failure is the first clause that cannot hold together with those before it,
// and one way in which those hold.
type Failure struct {
	Held   []Premise
	Failed Premise

	lacks    *quad // the triple, if one with no variable is what fails
	isOfList bool  // what fails is a step along a list, which an ontology would not lack by mistake
}

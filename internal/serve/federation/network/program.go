package network

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// undefinedPrefix makes the location of a graph's undefined triples.
const undefinedPrefix = "undefined:"

// Undefined returns the location under which &rdf reads the triples of a
// networked graph that are neither true nor false.
func Undefined(name string) string { return undefinedPrefix + name }

// GraphAt returns the name of the graph that a location is a part of.
func GraphAt(location string) string { return strings.TrimPrefix(location, undefinedPrefix) }

// A step solves three copies of the rules that depend on an import. They differ
// in a prefix on their predicates and on the locations of the imports.
const (
	bounded = ""         // the imports are between True and Possible
	reached = "reached_" // they are what is Reached, and "not" asks what is true in bounded
	former  = "former_"  // they are the previous result; all aggregates read this copy
)

// A Part is some of the triples of an import, at the location where a step reads them.
type Part struct {
	Location    string
	With, Lacks Marks
}

// Has reports whether a triple with these marks is in the part.
func (p Part) Has(marks Marks) bool { return marks&p.With != 0 && marks&p.Lacks == 0 }

// Parts returns the parts of an import. The first two are all that a plain program reads.
func Parts(name string) []Part {
	return []Part{
		{bounded + name, True, 0}, {bounded + Undefined(name), Possible, True},
		{reached + name, Reached, 0}, {reached + Undefined(name), 0, 0},
		{former + name, WasTrue, 0}, {former + Undefined(name), WasPossible, WasTrue},
	}
}

// StepProgram turns the program of a graph into that of a step, whose output has
// a triple and a mark: True for the triples that are true, and Reached for those
// that are true or undefined. It also reports whether an aggregate depends on an import.
func StepProgram(direct *datalog.Program, imports []string, blind bool) (step *datalog.Program, aggregates bool) {
	p := rewrite.Split(direct) // else all would depend on the imports, through triple/4
	c := copier{imports: imports, dependent: dependents(p, imports), blind: blind}
	s, v, o := datalog.Var("S"), datalog.Var("P"), datalog.Var("O")
	marked := func(mark datalog.Term) datalog.Atom {
		return datalog.Atom{Predicate: "marked_triple", Args: []datalog.Term{s, v, o, mark}}
	}
	graph := datalog.Atom{Predicate: p.Output.Atom.Predicate, Args: []datalog.Term{s, v, o}}

	step = &datalog.Program{Prefixes: p.Prefixes, Settings: p.Settings}
	step.Output = datalog.Output{Form: datalog.Construct, Atom: marked(datalog.Var("Mark"))}
	step.Rules = []datalog.Rule{{Head: marked(MarkTerm(Reached)), Body: []datalog.Literal{c.atom(reached, graph)}}}
	if !blind {
		step.Rules = append(step.Rules, datalog.Rule{Head: marked(MarkTerm(True)), Body: []datalog.Literal{graph}})
	}
	for _, r := range p.Rules {
		if !blind || !r.IsConstraint() {
			step.Rules = append(step.Rules, c.rule(bounded, r))
		}
		if c.dependent[r.Head.Predicate] && !r.IsConstraint() {
			step.Rules = append(step.Rules, c.rule(reached, r), c.rule(former, r))
		}
	}
	return step, c.aggregates
}

// MarkTerm returns the constant for a mark in the output of a step.
func MarkTerm(mark Marks) datalog.Term { return datalog.Int(int64(mark)) }

// dependents returns the predicates that depend on an import.
func dependents(p *datalog.Program, imports []string) map[string]bool {
	readers := map[string][]string{}
	var pending []string
	for _, r := range p.Rules {
		if len(importsRead(r, imports)) > 0 {
			pending = append(pending, r.Head.Predicate)
		}
		for _, l := range r.Body {
			for read := range datalog.Reads(l) {
				readers[read.Predicate] = append(readers[read.Predicate], r.Head.Predicate)
			}
		}
	}
	dependent := map[string]bool{}
	for i := 0; i < len(pending); i++ {
		if name := pending[i]; !dependent[name] {
			dependent[name], pending = true, append(pending, readers[name]...)
		}
	}
	return dependent
}

func importsRead(r datalog.Rule, imports []string) (names []string) {
	for _, l := range r.Body {
		if call, ok := l.(datalog.External); ok {
			for _, in := range call.Inputs {
				if location, ok := importAt(call, in, imports); ok {
					names = append(names, GraphAt(location))
				}
			}
		}
	}
	return names
}

// importAt returns the location that an input of a call names, if it is a part of an import.
func importAt(call datalog.External, in datalog.Input, imports []string) (string, bool) {
	t, _ := in.(datalog.Term)
	location := t.Value.Value()
	return location, call.Name == datalog.ReadRDF && slices.Contains(imports, GraphAt(location))
}

type copier struct {
	imports    []string
	dependent  map[string]bool
	blind      bool
	aggregates bool
}

func (c *copier) atom(prefix string, a datalog.Atom) datalog.Atom {
	if c.dependent[a.Predicate] && a.Predicate != "" {
		a.Predicate = prefix + a.Predicate
	}
	return a
}

func (c *copier) rule(prefix string, r datalog.Rule) datalog.Rule {
	copied := datalog.Rule{Head: c.atom(prefix, r.Head), Origin: r.Origin}
	for _, l := range r.Body {
		switch l := l.(type) {
		case datalog.Atom:
			copied.Body = append(copied.Body, c.atom(prefix, l))
		case datalog.Guard:
			copied.Body = append(copied.Body, datalog.Guard{Atom: c.atom(prefix, l.Atom)})
		case datalog.External:
			copied.Body = append(copied.Body, c.external(prefix, l))
		case datalog.Negation:
			switch {
			case l.OfTruth:
				l.Atom = c.finished(l.Atom)
			case prefix != reached:
				l.Atom = c.atom(prefix, l.Atom)
			case c.blind && c.dependent[l.Atom.Predicate]:
				continue
			default:
				l.OfTruth = true
			}
			copied.Body = append(copied.Body, l)
		default:
			copied.Body = append(copied.Body, l)
		}
	}
	return copied
}

// finished returns what to read for an atom that must be complete.
func (c *copier) finished(a datalog.Atom) datalog.Atom {
	c.aggregates = c.aggregates || c.dependent[a.Predicate]
	return c.atom(former, a)
}

func (c *copier) external(prefix string, call datalog.External) datalog.External {
	call.Inputs = slices.Clone(call.Inputs)
	for i, in := range call.Inputs {
		if selection, ok := in.(datalog.Selection); ok {
			call.Inputs[i] = datalog.Selection{Template: selection.Template, Atom: c.finished(selection.Atom)}
		} else if location, ok := importAt(call, in, c.imports); ok {
			call.Inputs[i] = datalog.Const(rdf.String(prefix + location))
		}
	}
	return call
}

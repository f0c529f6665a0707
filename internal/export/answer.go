package export

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/source"
)

// Names that a program cannot spell without quotes.
const (
	answerPredicate = "#answer"
	foundPredicate  = "found it"
	tupleAtom       = "#row" // &'#row'[terms](Tuple)
)

// answerRules returns the rules that turn the program's output into answer atoms.
func (e *exporter) answerRules() ([]datalog.Rule, error) {
	out := e.source.Output
	var origin source.Span
	if at := slices.IndexFunc(e.source.Rules, func(r datalog.Rule) bool { return r.Head.Predicate == out.Atom.Predicate }); at >= 0 {
		origin = e.source.Rules[at].Origin
	}
	rule := func(args []datalog.Term, body ...datalog.Literal) datalog.Rule {
		return datalog.Rule{Head: datalog.Atom{Predicate: answerPredicate, Args: args}, Body: body, Origin: origin}
	}
	var rules []datalog.Rule
	switch atom := namedOutput(out); {
	case out.Form == datalog.ShowAll:
		return nil, e.refuse(origin, "a program without #select, #ask or #construct").WithHint("add one")
	case out.Undefined:
		return nil, e.refuse(origin, "a list of undefined facts")
	case out.Form == datalog.Ask:
		found := datalog.Atom{Predicate: foundPredicate}
		rules = append(rules, datalog.Rule{Head: found, Body: []datalog.Literal{out.Atom}},
			rule([]datalog.Term{boolean(true)}, found),
			rule([]datalog.Term{boolean(false)}, datalog.Negation{Atom: found, OfTruth: true}))
	case out.Form == datalog.Construct:
		rules = append(rules, rule(atom.Args, atom))
	default:
		last := datalog.Var("Row 0")
		columns, hidden := atom.Args[:len(out.Columns):len(out.Columns)], hiddenVariables(out)
		if isOrdered(out) {
			rules = append(rules, rule(append(columns, last), slice(out, last, slices.Concat(columns, hidden))))
		} else if len(hidden) > 0 {
			tuple := datalog.External{Name: tupleAtom, Inputs: inputs(hidden), Outputs: []datalog.Term{last}}
			rules = append(rules, rule(append(columns, last), atom, tuple))
		} else {
			rules = append(rules, rule(columns, atom))
		}
	}
	rules[0].Comment = "the answer"
	return rules, nil
}

func (e *exporter) answerArity() int { return len(e.rules[len(e.rules)-1].Head.Args) }

func isOrdered(out datalog.Output) bool { return len(out.OrderBy) > 0 || out.Offset > 0 || out.Limited }

func namedOutput(out datalog.Output) datalog.Atom { return withoutWildcards(out.Atom, "Hidden") }

// withoutWildcards gives each _ of atom a name that starts with stem.
func withoutWildcards(atom datalog.Atom, stem string) datalog.Atom {
	atom.Args = slices.Clone(atom.Args)
	for i, arg := range atom.Args {
		if arg.IsWildcard() {
			atom.Args[i] = datalog.Var(stem + " " + strconv.Itoa(i+1))
		}
	}
	return atom
}

// hiddenVariables returns the variables that keep a #select's duplicates apart.
func hiddenVariables(out datalog.Output) []datalog.Term {
	if out.Distinct {
		return nil
	}
	args := namedOutput(out).Args
	var hidden []datalog.Term
	for i := len(out.Columns); i < len(args); i++ {
		if args[i].IsVariable() && !slices.Contains(args[:i], args[i]) {
			hidden = append(hidden, args[i])
		}
	}
	return hidden
}

// slice returns the &slice that orders and cuts the rows as out says.
func slice(out datalog.Output, position datalog.Term, columns []datalog.Term) datalog.External {
	local := datalog.Substitution{} // a selection's own variables differ from the outputs
	atom := namedOutput(out)
	for _, arg := range atom.Args {
		if arg.IsVariable() {
			local[arg.Variable] = datalog.Var(arg.Variable + "'")
		}
	}
	var keys, directions []datalog.Term
	for _, key := range out.OrderBy {
		direction := "asc"
		if key.Descending {
			direction = "desc"
		}
		keys, directions = append(keys, datalog.Var(key.Variable)), append(directions, datalog.Symbol(direction))
	}
	call := datalog.External{Name: datalog.Slice, Outputs: append([]datalog.Term{position}, columns...)}
	if out.Distinct {
		call.Name = datalog.SliceDistinct
	}
	limit := datalog.Null()
	if out.Limited {
		limit = datalog.Int(out.Limit)
	}
	selection := local.Input(datalog.Selection{Template: slices.Concat(keys, columns), Atom: atom})
	call.Inputs = append([]datalog.Input{selection, datalog.Int(out.Offset), limit}, inputs(directions)...)
	return call
}

func inputs(terms []datalog.Term) []datalog.Input {
	converted := make([]datalog.Input, len(terms))
	for i, t := range terms {
		converted[i] = t
	}
	return converted
}

// legend says what the arguments of an answer atom are.
func legend(out datalog.Output) string {
	switch out.Form {
	case datalog.Ask:
		return "The result is true if answer(true) is among the answers, and false otherwise."
	case datalog.Construct:
		return "Each answer(...) is a subject, a predicate, an object and, for a quad, a graph."
	}
	var parts []string
	for _, name := range out.Columns {
		parts = append(parts, "?"+name)
	}
	if isOrdered(out) {
		parts = append(parts, "its position")
	} else if len(hiddenVariables(out)) > 0 {
		parts = append(parts, "what keeps duplicates apart")
	}
	return "Each row is answer(" + strings.Join(parts, ", ") + ")."
}

package failures

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/source"
)

// An example is a row of the search.
type example struct {
	place
	site   *site
	call   datalog.Call // that fails, unless the site is an aggregate
	reason string
	values []rdf.Term // as [site.failing] lists them
}

func exampleOf(sites []site, row []rdf.Term) example {
	number := func(column int) int {
		n, _ := strconv.Atoi(row[column].Value()) // 0 for null
		return n
	}
	s := &sites[number(siteColumn)]
	e := example{place: place{span: s.atom.Origin, function: s.atom.Name}, site: s, reason: strings.Clone(row[reasonColumn].Value())}
	for _, t := range row[valueColumns:] {
		// Labels differ from one back end to another.
		e.values = append(e.values, termkey.Clone(blanks.Replace(t, func(rdf.Term) rdf.Term { return rdf.Blank("b") })))
	}
	if isAssignment(s.atom) {
		e.call = callsOf(s.atom.Inputs[0])[number(callColumn)]
		e.function, e.number = e.call.Function, number(callColumn)
		e.span = cmp.Or(e.call.Origin, e.span)
	}
	return e
}

// callsOf lists the calls of an expression in the order in which &failure numbers them.
func callsOf(in datalog.Input) []datalog.Call {
	call, isCall := in.(datalog.Call)
	if !isCall {
		return nil
	}
	calls := []datalog.Call{call}
	for _, arg := range call.Args {
		calls = append(calls, callsOf(arg)...)
	}
	return calls
}

func (e example) compare(other example) int {
	return slices.CompareFunc(e.values, other.values, func(a, b rdf.Term) int { return cmp.Compare(termkey.Of(a), termkey.Of(b)) })
}

// A reporter words examples. It computes with the run's own library.
type reporter struct {
	library  *builtins.Library
	prefixes []rdf.Prefix
	short    *lexical.Abbreviator
}

// confirms reports whether bound values are to blame. An aggregate also fails
// on an unbound value, and the search cannot tell that apart.
func (r *reporter) confirms(ctx context.Context, e example) bool {
	if isAssignment(e.site.atom) {
		return true
	}
	least, greatest, lowest := e.values[0], e.values[1], e.values[2]
	return lowest.IsBound() || least.IsBound() && r.aggregateFails(ctx, e.function, least, greatest)
}

func (r *reporter) warning(ctx context.Context, e example) *source.Diagnostic {
	if !isAssignment(e.site.atom) {
		return r.aggregateWarning(ctx, e)
	}
	row := datalog.Substitution{}
	for i, v := range datalog.InputVariables(e.site.atom.Inputs...) {
		row[v.Variable] = datalog.Const(e.values[i])
	}
	var args []string
	for _, arg := range e.call.Args[:writtenArguments(e.call)] {
		args = append(args, r.term(r.evaluate(ctx, row.Input(arg))))
	}
	return e.span.Errorf("this call fails on some values, such as %s: %s", r.call(e.function, args), e.reason).
		WithHint("each such row gets no value here; correct the data, or give a fallback with COALESCE or IF")
}

// writtenArguments leaves out the arguments that translation adds.
func writtenArguments(call datalog.Call) int {
	switch call.Function {
	case "iri", "uri", "labelled_bnode":
		return 1
	default:
		return len(call.Args)
	}
}

func (r *reporter) aggregateWarning(ctx context.Context, e example) *source.Diagnostic {
	least, greatest := e.values[0], e.values[1]
	function := strings.TrimSuffix(e.function, "_distinct")
	culprits := r.term(least) + " with " + r.term(greatest)
	switch {
	case r.aggregateFails(ctx, e.function, least):
		culprits = r.term(least)
	case r.aggregateFails(ctx, e.function, greatest):
		culprits = r.term(greatest)
	}
	reason := "the plugin gives an error"
	switch function {
	case "sum", "avg":
		reason = "it takes numbers, or durations that add up"
	case "group_concat":
		reason = "a blank node or a triple term has no text"
	}
	return e.span.Errorf("%s fails on some values, such as %s: %s", r.function(function), culprits, reason).
		WithHint("each such group gets no value here; correct the data, or leave those values out with a FILTER")
}

// evaluate returns the value of an expression that has no variables.
func (r *reporter) evaluate(ctx context.Context, in datalog.Input) rdf.Term {
	call := solver.Call{Atom: datalog.External{Name: datalog.Eval, Inputs: []datalog.Input{in}}}
	for t := range datalog.InputTerms(in) {
		call.Values = append(call.Values, t.Value)
	}
	return r.result(ctx, call)
}

func (r *reporter) aggregateFails(ctx context.Context, name string, values ...rdf.Term) bool {
	selection := datalog.Selection{Template: []datalog.Term{datalog.Var("X")}}
	call := solver.Call{Atom: datalog.External{Name: name, Inputs: []datalog.Input{selection}}, Selections: make([][][]rdf.Term, 1)}
	for _, v := range values {
		call.Selections[0] = append(call.Selections[0], []rdf.Term{v})
	}
	return !r.result(ctx, call).IsBound()
}

// result returns the one output of an atom, or the zero Term.
func (r *reporter) result(ctx context.Context, call solver.Call) (result rdf.Term) {
	call.Atom.Outputs = []datalog.Term{datalog.Var("Result")}
	if atom, ok := r.library.External(call.Atom.Name); ok {
		_ = atom.Evaluate(ctx, call, func(outputs ...rdf.Term) { result = outputs[0] }) // an error leaves no result
	}
	return result
}

// call writes a call as in SPARQL.
func (r *reporter) call(function string, args []string) string {
	switch {
	case function == "in" && len(args) > 0:
		return args[0] + " IN (" + strings.Join(args[1:], ", ") + ")"
	case strings.ContainsFunc(function, unicode.IsLetter):
		return r.function(function) + "(" + strings.Join(args, ", ") + ")"
	case len(args) == 1:
		return function + args[0]
	default:
		return strings.Join(args, " "+function+" ")
	}
}

func (r *reporter) function(name string) string {
	if iri.IsAbsolute(name) {
		return r.short.Term(rdf.IRI(name))
	}
	return strings.ToUpper(strings.TrimPrefix(name, "labelled_"))
}

// term spells a value, and cuts a long one short.
func (r *reporter) term(t rdf.Term) string {
	const mostCharacters = 120
	switch {
	case !t.IsBound():
		return "UNDEF"
	case t.Kind() == rdf.KindBlank:
		return "[]"
	}
	text := []rune(hex.Expression(datalog.Const(t), r.prefixes))
	if len(text) > mostCharacters {
		text = append(text[:mostCharacters], '…')
	}
	return message.Printable(string(text))
}

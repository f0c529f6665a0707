package shapes

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/sparql/tree"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A parameter belongs to a function, a target type or a constraint component.
type parameter struct {
	property   rdf.Term
	name       string // of its variable: the local name of the property
	isOptional bool
	order      xsd.Value
}

// parametersOf returns the parameters by sh:order, and then by name.
func (b *builder) parametersOf(owner rdf.Term) []parameter {
	var parameters []parameter
	for _, s := range b.all(owner, sh("parameter")) {
		property := b.iri(b.required(s, "path")).Value
		name := property.Value()[strings.LastIndexAny(property.Value(), "#/:")+1:]
		parameters = append(parameters, parameter{property, name, b.isSet(s.object, "optional"), b.order(s.object)})
	}
	slices.SortFunc(parameters, func(a, b parameter) int { return cmp.Or(xsd.Order(a.order, b.order), cmp.Compare(a.name, b.name)) })
	return parameters
}

// arguments returns the values that a node has for some parameters, and whether
// it has all that are mandatory.
func (b *builder) arguments(node rdf.Term, parameters []parameter) (values map[string]ast.Term, complete bool) {
	values = map[string]ast.Term{}
	for _, p := range parameters {
		given := b.all(node, p.property)
		switch {
		case len(given) > 1:
			b.fail(given[1], "the parameter %s has more than one value", given[1].spell(p.property))
		case len(given) == 1:
			values[p.name] = constant(given[0].object)
		case !p.isOptional:
			return nil, false
		}
	}
	return values, true
}

// Node expressions call SPARQL's own functions and operators by IRIs in these namespaces.
var (
	sparqlNamespaces = []string{"http://www.w3.org/ns/sparql#", "http://datashapes.org/sparql#"}
	operators        = map[string]string{
		"add": "+", "plus": "+", "subtract": "-", "multiply": "*", "divide": "/", "unaryminus": "-", "unaryplus": "+",
		"eq": "=", "equals": "=", "ne": "!=", "notequals": "!=", "lt": "<", "lessthan": "<", "gt": ">", "greaterthan": ">",
		"le": "<=", "lessthanorequal": "<=", "ge": ">=", "greaterthanorequal": ">=",
		"and": "&&", "logicaland": "&&", "or": "||", "logicalor": "||", "not": "!", "logicalnot": "!", "uri": "iri", "isuri": "isiri",
	}
)

// functionName returns what a syntax tree calls the function with an IRI.
func (b *builder) functionName(function rdf.Term) string {
	for _, namespace := range sparqlNamespaces {
		local, isOwn := strings.CutPrefix(function.Value(), namespace)
		local = strings.ToLower(strings.ReplaceAll(local, "-", ""))
		name := cmp.Or(operators[local], local)
		if _, _, known := library().Arity(name); isOwn && known && name != "bound" {
			return name
		}
	}
	return function.Value()
}

// checkArity does for a node expression what the parser does for a query.
func (b *builder) checkArity(c *ast.Call) {
	least, most, known := library().Arity(c.Function)
	if known && (len(c.Args) < least || most >= 0 && len(c.Args) > most) {
		b.report(c.Span.Errorf("this function cannot take %d arguments", len(c.Args)))
	}
}

// expand replaces a call of a SHACL function by the function's query. Any other
// call stays, provided that its function is known.
func (b *builder) expand(c *ast.Call) ast.Expr {
	if !iri.IsAbsolute(c.Function) {
		return c
	}
	function := rdf.IRI(c.Function)
	form, text := ast.Select, b.optional(function, "select")
	if ask := b.optional(function, "ask"); text == nil {
		form, text = ast.Ask, ask
	} else if ask != nil {
		b.fail(ask, "the function %s has both sh:select and sh:ask", ask.spell(function))
	}
	if text == nil {
		b.checkKnown(c)
		return c
	}
	called := *text
	called.object = function
	if !b.enter(&called, "the function "+text.spell(function)+" calls itself, which is not supported") {
		return c
	}
	defer b.leave(&called)
	parsed := b.parse(text, form)
	parameters := b.parametersOf(function)
	switch {
	case parsed == nil:
	case form == ast.Select && (parsed.Star || len(parsed.Projection) != 1):
		b.report(parsed.Span.Errorf("the query of a function must select exactly one variable"))
	case len(c.Args) > len(parameters):
		b.report(c.Span.Errorf("%s has %d parameters, and is given %d arguments", text.spell(function), len(parameters), len(c.Args)))
	default:
		return b.inline(c, text, parsed, parameters)
	}
	return c
}

func (b *builder) checkKnown(c *ast.Call) {
	_, _, isBuiltIn := library().Arity(c.Function)
	isPlugin := func(is func(string) bool) bool { return is != nil && is(c.Function) }
	if isBuiltIn || isPlugin(b.syntax.IsFunction) || isPlugin(b.syntax.IsAggregate) {
		return
	}
	function := rdf.IRI(c.Function)
	if b.needsJavaScript(function) {
		b.refuseJavaScript(b.bySubject[function][0])
	}
	b.report(c.Span.Errorf("the function %s is not defined", b.link.spell(function))).
		advise("add the file that defines it as a sh:SPARQLFunction with --shapes")
}

// inline returns the value of a call. In general that is
//
//	MIN(?result : { BIND (argument AS ?parameter) LATERAL { SELECT ?result … } })
//
// or for an ASK the same pattern in EXISTS. The specification takes the first
// solution; without ORDER BY, the least is the same one in every run.
func (b *builder) inline(c *ast.Call, text *statement, parsed *ast.Query, parameters []parameter) ast.Expr {
	values, arguments := map[string]ast.Term{}, map[string]ast.Expr{}
	binding := group(c.At)
	var mandatory []ast.Term
	for i, p := range parameters {
		argument := ast.Expr(b.fresh("unbound"))
		if i < len(c.Args) {
			argument = c.Args[i]
		}
		variable := b.fresh(p.name)
		values[p.name], arguments[variable.Variable] = variable, argument
		binding.Elements = append(binding.Elements, &ast.Bind{At: c.At, Expr: argument, Variable: variable})
		if !p.isOptional {
			binding.Elements = append(binding.Elements, &ast.Filter{At: c.At, Condition: call(c.At, "bound", variable)})
			mandatory = append(mandatory, variable)
		}
	}
	query, given := b.prebind(parsed, prebinding{text: text, values: values})
	if b.err != nil {
		return c
	}
	// isMissing is false, or an error where one of the arguments is.
	isMissing := func(parameters []ast.Term) ast.Expr {
		var each []ast.Expr
		for _, p := range parameters {
			each = append(each, not(call(c.At, "sameterm", arguments[p.Variable], arguments[p.Variable])))
		}
		return or(c.At, each...)
	}
	pattern := group(c.At, binding, &ast.Lateral{At: c.At, Group: solutionsOf(query, given.variables)})

	var value ast.Expr
	switch {
	case query.Form == ast.Ask:
		value = or(c.At, exists(c.At, pattern, always), isMissing(mandatory))
	case isFormula(query):
		formula := query.Projection[0].Expr
		value = substituted(formula, arguments)
		unchecked := slices.DeleteFunc(mandatory, func(p ast.Term) bool { return failsWithout(formula, p) })
		if len(unchecked) > 0 {
			value = call(c.At, "if", isMissing(unchecked), b.fresh("unbound"), value)
		}
	default:
		if len(query.OrderBy) > 0 && query.Limit != 0 {
			query.Limit = 1
		}
		value = &ast.PatternAggregate{At: c.At, Function: "min", Variables: []ast.Term{query.Projection[0].Variable}, Group: pattern}
	}
	ast.Inspect(value, func(ast.Node) bool { return b.grow(text) })
	if b.err != nil {
		return c
	}
	return value
}

// failsWithout reports whether a formula is sure to be an error where a variable is unbound.
func failsWithout(formula ast.Expr, variable ast.Term) bool {
	c, isCall := formula.(*ast.Call)
	if !isCall {
		return formula.(ast.Term).Variable == variable.Variable
	}
	mayTolerate := iri.IsAbsolute(c.Function) || slices.Contains([]string{"bound", "coalesce", "if", "in", "||", "&&"}, c.Function)
	return !mayTolerate && slices.ContainsFunc(c.Args, func(arg ast.Expr) bool { return failsWithout(arg, variable) })
}

// isFormula reports whether a SELECT only computes with its parameters.
func isFormula(query *ast.Query) bool {
	formula := query.Projection[0].Expr
	isPlain := formula != nil && len(query.Where.Elements) == 0 && !hasModifiers(query)
	ast.Inspect(formula, func(node ast.Node) bool {
		switch node.(type) {
		case ast.Term, *ast.Call:
		default:
			isPlain = false
		}
		return isPlain
	})
	return isPlain
}

// substituted returns a formula with expressions in place of its variables.
func substituted(formula ast.Expr, arguments map[string]ast.Expr) ast.Expr {
	return tree.Rewritten(formula, func(node any) any {
		switch n := node.(type) {
		case ast.Term:
			if argument, ok := arguments[n.Variable]; ok {
				return argument
			}
		case *ast.Call:
			if n.Function == "bound" { // which takes only a variable
				return orFalse(call(n.At, "sameterm", n.Args[0], n.Args[0]))
			}
		}
		return node
	})
}

// library knows the bundled functions.
var library = sync.OnceValue(func() *builtins.Library { return builtins.New(builtins.Options{}) })

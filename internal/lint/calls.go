// Package lint warns of what is valid SPARQL++ but unlikely to be meant.
package lint

import (
	"github.com/sparql2dl/sparql2dl/internal/builtins"
	"github.com/sparql2dl/sparql2dl/internal/iri"
	"github.com/sparql2dl/sparql2dl/internal/parser/ast"
	"github.com/sparql2dl/sparql2dl/internal/source"
)

// Calls warns of each call that can only give an error: to a function that
// neither the library nor a plugin has, or with the wrong number of arguments.
func Calls(query *ast.Query, isPlugin func(iri string) bool) []*source.Diagnostic {
	var warnings []*source.Diagnostic
	ast.InspectQuery(query, func(n ast.Node) bool {
		if a, ok := n.(*ast.PatternAggregate); ok && iri.IsAbsolute(a.Function) && !isPlugin(a.Function) {
			warnings = append(warnings, a.Span.Errorf("unknown aggregate <%s>: every use of it is an error", a.Function))
		}
		call, ok := n.(*ast.Call)
		if !ok || !iri.IsAbsolute(call.Function) || isPlugin(call.Function) {
			return true
		}
		switch least, most, known := builtins.Arity(call.Function); {
		case !known:
			warning := call.Span.Errorf("unknown function <%s>: every call of it is an error", call.Function)
			if nearest, ok := source.Nearest(call.Function, builtins.Functions()); ok {
				warning.WithHint("did you mean <%s>?", nearest)
			}
			warnings = append(warnings, warning)
		case len(call.Args) < least || most >= 0 && len(call.Args) > most:
			warnings = append(warnings, call.Span.Errorf("<%s> does not take %d arguments: this call is always an error", call.Function, len(call.Args)))
		}
		return true
	})
	return warnings
}

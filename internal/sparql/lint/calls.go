package lint

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/pattern"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// checkCalls warns of each call that can only give an error: to a function that
// neither the library nor a plugin has, with the wrong number of arguments, or
// with a bad regular expression.
func checkCalls(r *report, opts Options) {
	isPlugin := func(name string) bool { return opts.IsPlugin != nil && opts.IsPlugin(name) }
	library := builtins.New(builtins.Options{Strict: opts.Strict})
	ast.InspectQuery(r.query, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Service: // another endpoint has other functions
			return false
		case *ast.Triples:
			r.checkPredicates(n, opts.Strict)
		case *ast.PatternAggregate:
			if iri.IsAbsolute(n.Function) && !isPlugin(n.Function) && r.isNews(subject{at: n.Span}) {
				r.warn(n.Span, "unknown aggregate <%s>: every use of it is an error", n.Function).
					advise("use COUNT, SUM, AVG, MIN or MAX")
			}
		case *ast.Call:
			if !isPlugin(n.Function) {
				r.checkSignature(n, library)
				r.checkRegex(n, opts.Strict)
			}
		}
		return true
	})
}

func (r *report) checkSignature(call *ast.Call, library *builtins.Library) {
	if !iri.IsAbsolute(call.Function) {
		return
	}
	least, most, known := library.Arity(call.Function)
	fits := len(call.Args) >= least && (most < 0 || len(call.Args) <= most)
	switch {
	case known && fits, !r.isNews(subject{at: call.Span}):
	case known:
		r.warn(call.Span, "<%s> takes %s, not %d: this call is always an error", call.Function, arguments(least, most), len(call.Args))
	default:
		warning := r.warn(call.Span, "unknown function <%s>: every call of it is an error", call.Function)
		warning.advise("use one of SPARQL's functions, or an XPath function under fn: or math:")
		functions := slices.DeleteFunc(library.Names(), func(name string) bool { return !iri.IsAbsolute(name) })
		if meant, ok := nearestIRI(call.Function, functions); ok {
			warning.advise("%s", suggestion(call.Function, meant, lexical.NewAbbreviator(r.query.Prefixes)))
		}
	}
}

func arguments(least, most int) string {
	switch {
	case most < 0:
		return fmt.Sprintf("%d or more arguments", least)
	case least < most:
		return fmt.Sprintf("%d to %d arguments", least, most)
	case least == 1:
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", least)
}

func (r *report) checkRegex(call *ast.Call, strict bool) {
	const patternAt = 1
	flagsAt := patternAt + 1
	switch call.Function {
	case "regex", vocab.Fn + "matches":
	case "replace", vocab.Fn + "replace":
		flagsAt++
	default:
		return
	}
	expression, isConstant := stringArgument(call, patternAt)
	flags, knowsFlags := stringArgument(call, flagsAt)
	if !isConstant || !knowsFlags && len(call.Args) > flagsAt {
		return
	}
	dialect := pattern.Extended
	if strict {
		dialect = pattern.XPath
	}
	_, err := pattern.Compile(expression, flags, dialect)
	_, flagsErr := pattern.Compile("", flags, dialect)
	switch {
	case err == nil, !r.isNews(subject{at: call.Span}):
	case flagsErr != nil:
		r.warn(call.Args[flagsAt].Source(), "these flags make every call an error: %v", err)
	default:
		r.warn(call.Args[patternAt].Source(), "this regular expression makes every call an error: %v", err).
			advise(`in a SPARQL string each \ is written \\; the flag "q" takes every character as it is`)
	}
}

func stringArgument(call *ast.Call, at int) (string, bool) {
	if at >= len(call.Args) {
		return "", false
	}
	term, ok := call.Args[at].(ast.Term)
	return term.Value.Value(), ok && term.Value.Kind() == rdf.KindLiteral
}

package algebra

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// IsVolatile reports whether a function gives each solution a value of its own.
func IsVolatile(function string) bool {
	return slices.Contains([]string{"rand", "uuid", "struuid", "bnode"}, function)
}

// CallsVolatile reports whether such a function is called anywhere in node.
func CallsVolatile(node ast.Node) bool {
	found := false
	ast.Inspect(node, func(n ast.Node) bool {
		if call, ok := n.(*ast.Call); ok && IsVolatile(call.Function) {
			found = true
		}
		return !found
	})
	return found
}

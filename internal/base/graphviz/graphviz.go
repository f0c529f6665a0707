// Package graphviz keeps users' text from being read as the language of Graphviz.
package graphviz

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
)

// Label quotes lines as one label, in which Graphviz finds no backslash escape
// and no HTML entity of its own.
func Label(lines ...string) string {
	escaper := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = escaper.Replace(message.Printable(line))
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}

package casefile

import (
	"context"
	"strings"

	"github.com/sparql2dl/sparql2dl/golden/internal/answer"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/results"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/turtle"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// parseResult reads NAME.result. Blank lines alone could be rows with no
// columns or an empty graph, which the form of the query settles.
func parseResult(ctx context.Context, name, text, base string, likely answer.Form) (answer.Answer, error) {
	content := strings.TrimSpace(text)
	if content == "true" || content == "false" {
		return answer.Answer{Form: answer.Boolean, Holds: content == "true"}, nil
	}
	if strings.HasPrefix(text, "?") || content == "" && likely == answer.Rows {
		set, err := results.Read(ctx, strings.NewReader(padded(text)), format.TSV, results.Options{Name: name, Base: base})
		if err != nil {
			return answer.Answer{}, err
		}
		return answer.OfSet(set), nil
	}
	// Turtle's reader, since that of N-Triples takes no relative IRI.
	var quads []rdf.Quad
	err := turtle.Read(ctx, strings.NewReader(text), read.Options{Name: name, Base: base}, read.Sink{Quad: func(q rdf.Quad) error {
		quads = append(quads, termkey.CloneQuad(q))
		return nil
	}}, turtle.TriG)
	return answer.OfQuads(quads).Distinct(), err
}

// padded puts back the tabs that an editor trimmed from rows that end unbound,
// and drops the spaces that it left. An empty line stays: it is a row.
func padded(tsv string) string {
	heading, _, _ := strings.Cut(tsv, "\n")
	tabs := strings.Count(heading, "\t")
	var out strings.Builder
	for line := range strings.Lines(tsv) {
		out.WriteString(strings.TrimRight(line, " \n"))
		out.WriteString(strings.Repeat("\t", max(tabs-strings.Count(line, "\t"), 0)) + "\n")
	}
	return out.String()
}

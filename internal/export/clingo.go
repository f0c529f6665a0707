package export

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/base/layout"
)

func clingoSyntax() syntax {
	return syntax{
		engine:       "clingo",
		helperPrefix: "_",
		differ:       "%s != %s",
		less:         "%s < %s",
		isCount:      "0 <= %[1]s, %[1]s <= 2147483647", // all other terms sort after the integers
		negative:     "%s = -%s",
		not:          "not %s",
		notUndefined: "not %s",
		isTrue:       "%s",
		count:        "%s = #count{ %s : %s }",
		least:        "%s = #min{ %s : %s; %s }",
		position:     "%[1]s = #count{ %[3]s : %[4]s, %[3]s <= %[2]s }",
	}
}

// cautiousMain does what --enum-mode=cautious would, so that no flag is needed.
const cautiousMain = `% The last answer that clingo prints holds what is in every answer set.
#script (lua)
function main(program)
    program.configuration.solve.enum_mode = "cautious"
    program.configuration.solve.models = 0
    program:ground({{"base", {}}})
    program:solve()
end
#end.`

// Clingo returns p as a program for clingo, which shows an answer(…) atom for
// each row. p has its data as facts, and should be split. What clingo cannot
// express is refused with a *source.Diagnostic.
func Clingo(p *datalog.Program) (string, error) {
	e, err := newExporter(p, clingoSyntax())
	if err != nil {
		return "", err
	}
	rule, hasChoice := e.cyclicNegation()
	switch {
	case hasChoice && !p.Settings.Stable:
		return "", e.refuse(rule.Origin, "recursion through negation under the well-founded semantics").
			WithHint("use --dialect prolog, or --semantics stable")
	case hasChoice && p.Output.Form == datalog.Select && (isOrdered(p.Output) || len(hiddenVariables(p.Output)) > 0):
		return "", e.refuse(rule.Origin, "a query with duplicates or an order over several answer sets").
			WithHint("use SELECT DISTINCT, without ORDER BY, OFFSET and LIMIT")
	case hasChoice && p.Output.Form == datalog.Ask:
		// The result is false as soon as one answer set says so, which no atom of them all can show.
		e.rules = e.rules[:len(e.rules)-1]
		e.graph = analysis.Dependencies(e.rules)
	}
	if err := e.lower(); err != nil {
		return "", err
	}
	listing := e.listing()
	var page layout.Page
	page.Comment("Run with: clingo FILE\n" + legend(p.Output))
	page.Paragraph()
	page.Rules(listing.clauses)
	page.Comment("These may have no facts.")
	page.Line("#defined " + strings.Join(slices.Concat(listing.empty, listing.derived), "."+layout.Gap+"#defined ") + ".")
	verbatim(&page, "#show "+signature("answer", e.answerArity())+".")
	if hasChoice {
		verbatim(&page, cautiousMain)
	}
	return page.String(), nil
}

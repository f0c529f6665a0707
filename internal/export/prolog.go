package export

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/base/layout"
)

func prologSyntax() syntax {
	return syntax{
		engine:        "Prolog",
		programPrefix: "r_", // so that a predicate called shell or halt is only a relation
		prepare:       withGroundCalls,
		violation:     "violated",
		differ:        `%s \== %s`,
		less:          "%s @< %s",
		isCount:       "integer(%[1]s), %[1]s >= 0",
		negative:      "%s is -%s",
		not:           `\+ %s`,
		notUndefined:  "tnot(%s)",
		isTrue:        "call_delays(%s, true)",
		count:         "aggregate_all(count, %[2]s, (%[3]s), %[1]s)",
		least:         "least(%[2]s, (%[3]s), %[4]s, %[1]s)",
		position:      "position(%[3]s, %[4]s, %[2]s, %[1]s)",
	}
}

// On a busy machine the collector's own thread can outlive halt, which then
// complains, so the header does without it.
const prologHeader = `:- encoding(utf8).
:- style_check(-discontiguous).
:- style_check(-singleton).
:- style_check(-no_effect).
:- set_prolog_flag(table_space, 68719476736).
:- set_prolog_flag(stack_limit, 68719476736).
:- set_prolog_gc_thread(false).
:- initialization(main, main).`

const prologLibrary = `least(Tuple, Goal, Greatest, Least) :-
    findall(Tuple, Goal, Tuples), min_member(Least, [Greatest|Tuples]).
position(Other, Goal, Tuple, Position) :-
    findall(Other, Goal, Tuples), sort(Tuples, Sorted), nth1(Position, Sorted, Tuple).`

const prologCheck = `main :-
    call_delays(violated, true), !,
    format(user_error, "a constraint is violated~n", []), halt(1).`

// prologMain takes the most general answer, and the argument to sort by or 0.
const prologMain = `main :-
    set_stream(user_output, encoding(utf8)),
    Row = %s,
    findall(Row, call_delays(Row, true), Rows), sort(%d, @<, Rows, Sorted),
    forall(member(Row, Sorted), format("~q.~n", [Row])).`

// Prolog returns p as a tabled program for SWI-Prolog, which prints an
// answer(…) line for each row. p has its data as facts, and should be split.
// What Prolog cannot express is refused with a *source.Diagnostic.
func Prolog(p *datalog.Program) (string, error) {
	e, err := newExporter(p, prologSyntax())
	if err != nil {
		return "", err
	}
	if rule, found := e.cyclicNegation(); found && p.Settings.Stable {
		return "", e.refuse(rule.Origin, "recursion through negation under the stable semantics").
			WithHint("use --dialect clingo, or --semantics well-founded")
	}
	if err := e.lower(); err != nil {
		return "", err
	}
	listing := e.listing()
	var page layout.Page
	page.Comment("Run with: swipl FILE\n" + legend(p.Output))
	verbatim(&page, prologHeader)
	declare(&page, "dynamic", listing.empty)
	declare(&page, "table", listing.derived)
	page.Paragraph()
	page.Rules(listing.clauses)
	if e.sorts {
		verbatim(&page, prologLibrary)
	}
	if slices.ContainsFunc(p.Rules, datalog.Rule.IsConstraint) {
		verbatim(&page, prologCheck)
	}
	sortBy := 0
	if isOrdered(p.Output) {
		sortBy = e.answerArity()
	}
	row := compound("answer", slices.Repeat([]string{"_"}, e.answerArity())...)
	verbatim(&page, fmt.Sprintf(prologMain, layout.Flat(row), sortBy))
	return page.String(), nil
}

func declare(page *layout.Page, property string, predicates []string) {
	if len(predicates) > 0 {
		page.Line(":- " + property + " " + strings.Join(predicates, ","+layout.Gap) + ".")
	}
}

// withGroundCalls puts a guard before each atom that closes a loop inside a
// recursion through negation, so that Prolog calls it with all arguments bound.
// SWI-Prolog 9.0 can abort while it simplifies the answers of other calls there.
func withGroundCalls(rules []datalog.Rule) []datalog.Rule {
	graph, result := analysis.Dependencies(rules), slices.Clone(rules)
	for i, component := range graph.Components() {
		if !component.ThroughNegation {
			continue
		}
		for _, r := range component.Rules {
			result[r].Body = nil
			for at, l := range rules[r].Body {
				if atom, ok := l.(datalog.Atom); ok {
					if of, _ := graph.ComponentOf(atom.Predicate); of == i {
						atom = withoutWildcards(atom, fmt.Sprint("Any ", at))
						result[r].Body, l = append(result[r].Body, datalog.Guard{Atom: atom}), atom
					}
				}
				result[r].Body = append(result[r].Body, l)
			}
		}
	}
	return result
}

package translate

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// A builder collects the rules of a program in the order a reader wants them.
type builder struct {
	program    struct{ dataset, rules, query section }
	prefixes   []rdf.Prefix
	roles      map[string]string // of the helper predicates
	predicates int
	mainFile   *source.File
	// domainReads counts the rules that take the values of parameters from outer solutions.
	domainReads int
	turns       []turn

	listed      set[*ast.Query]
	prefixNames set[string]
	// notedPrefixes is the list that notePrefixes saw last. Rules often share one.
	notedPrefixes []rdf.Prefix
}

// A set is ready for use when it is nil.
type set[T comparable] map[T]bool

// add reports whether item is new.
func (s *set[T]) add(item T) bool {
	if *s == nil {
		*s = set[T]{}
	}
	isNew := !(*s)[item]
	(*s)[item] = true
	return isNew
}

// A section is a run of rules.
type section []datalog.Rule

// add appends rules as one group under a comment.
func (s *section) add(comment string, origin source.Span, rules ...datalog.Rule) {
	for _, r := range rules {
		r.Comment, r.Origin, comment = comment, origin, ""
		*s = append(*s, withWildcards(r))
	}
}

// newPredicate returns an unused predicate name that says what role it plays.
func (b *builder) newPredicate(role string) string {
	b.predicates++
	name := fmt.Sprint(role, b.predicates)
	if b.roles == nil {
		b.roles = map[string]string{}
	}
	b.roles[name] = role
	return name
}

func (b *builder) notePrefixes(prefixes []rdf.Prefix) {
	if slices.Equal(prefixes, b.notedPrefixes) {
		return
	}
	b.notedPrefixes = prefixes
	for _, p := range prefixes {
		if b.prefixNames.add(p.Name) {
			b.prefixes = append(b.prefixes, p)
		}
	}
}

// How much of the source a comment quotes.
const (
	longestQuote = 90
	mostQuotes   = 8
)

// quote returns a comment that shows each clause and its line.
func (b *builder) quote(clauses ...source.Span) string {
	var lines []string
	for _, clause := range clauses {
		if clause.File == nil {
			continue
		}
		if len(lines) == mostQuotes {
			return strings.Join(append(lines, "..."), "\n")
		}
		position := clause.Position()
		place := fmt.Sprint("line ", position.Line)
		if clause.File != b.mainFile {
			place = fmt.Sprint(filepath.Base(position.File), ":", position.Line)
		}
		lines = append(lines, place+": "+oneLine(clause.Text()))
	}
	return strings.Join(lines, "\n")
}

func oneLine(text string) string {
	var line []rune
	for word := range strings.FieldsSeq(text) {
		if len(line) > 0 {
			line = append(line, ' ')
		}
		if line = append(line, []rune(word)...); len(line) > longestQuote {
			return strings.TrimRight(string(line[:longestQuote]), " ") + " ..."
		}
	}
	return string(line)
}

func (t *translator) assemble(settings datalog.Settings, output datalog.Output, keepGuards bool) *datalog.Program {
	rules := slices.Concat(t.program.dataset, t.program.rules, t.program.query)
	t.renumberTurns(rules)
	if settings.Stable || !slices.ContainsFunc(rules, hasOpenNegation) {
		for i := range rules {
			rules[i].Body = twoValued(rules[i].Body, keepGuards, !settings.Stable)
		}
	}
	settings.Rounds = t.rounds()
	return &datalog.Program{Prefixes: t.prefixes, Settings: settings, Rules: rules, Output: output}
}

// rounds returns the guard's setting, and the default where it cannot matter.
func (t *translator) rounds() datalog.Rounds {
	switch {
	case !slices.ContainsFunc(t.flow, strongsafety.Rule.MayRunAway):
		return datalog.DefaultRounds
	case t.AllowUnsafe:
		return datalog.UnlimitedRounds
	case t.UnderRegime || strongsafety.MayFeedBack(t.flow):
		return datalog.LimitedRounds
	}
	return datalog.DefaultRounds
}

// hasOpenNegation reports whether r could make a fact undefined.
func hasOpenNegation(r datalog.Rule) bool {
	return slices.ContainsFunc(r.Body, func(l datalog.Literal) bool {
		negation, ok := l.(datalog.Negation)
		return ok && !negation.OfTruth
	})
}

// twoValued drops "true" and "possible", which say nothing where no fact is
// undefined. A proof still needs to know its guards from its premises, and an
// aggregate in a recursion needs [someAreTrue] to list the groups of the step before.
func twoValued(body []datalog.Literal, keepGuards, takesSteps bool) []datalog.Literal {
	body = slices.DeleteFunc(slices.Clone(body), func(l datalog.Literal) bool {
		_, requiresRows := analysis.RequiredRows(l)
		return requiresRows && !takesSteps
	})
	for i, l := range body {
		switch l := l.(type) {
		case datalog.Negation:
			body[i] = datalog.Negation{Atom: l.Atom}
		case datalog.Guard:
			if !keepGuards {
				body[i] = l.Atom
			}
		}
	}
	return body
}

// withWildcards writes _ for each variable that an atom binds and nothing
// uses, and drops the assignments to such variables.
func withWildcards(r datalog.Rule) datalog.Rule {
	if len(r.Body) == 0 {
		return r
	}
	uses := map[string]int{}
	for _, l := range append([]datalog.Literal{r.Head}, r.Body...) {
		for t := range datalog.Terms(l) {
			uses[t.Variable]++
		}
	}
	unused := datalog.Substitution{}
	for name, n := range uses {
		if n == 1 && name != "" {
			unused[name] = datalog.Wildcard()
		}
	}
	r.Body = slices.DeleteFunc(unused.Body(r.Body), func(l datalog.Literal) bool {
		c, ok := l.(datalog.Comparison)
		return ok && !c.Differ && (c.Left.IsWildcard() || c.Right.IsWildcard())
	})
	return r
}

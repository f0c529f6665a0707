package translate

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/translate/internal/resolver"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// translateRule adds a Datalog rule for each template triple of a SPARQL++
// rule, with the target graph in its head:
//
//	triple(X, :near, Y, default) :- triple(X, :borders, Y, default).
func (t *translator) translateRule(r resolver.Rule, target *resolver.Graph) {
	dataset := r.Home
	if len(r.Query.Dataset) > 0 {
		var err error
		if dataset, err = t.graphs.For(r.Query.Dataset, r.Referrer); err != nil {
			t.fail(err)
			return
		}
	}
	if t.LabelByPlace {
		defer t.labelByPlace(r.Query, r.Referrer)()
	}
	sc := t.newScope(r.Query, dataset, r.Referrer, &t.program.rules)
	sc.isRule = true
	flow := strongsafety.Rule{Span: r.Query.Span}
	variants, order := sc.variants(r.Query), t.nextTurn(r, target)
	if order > 0 {
		variants = takingTurns(r.Query, variants)
	}
	start := len(t.program.rules)
	for _, v := range variants {
		s := sc.modified(v.where)
		if order > 0 && len(v.triples) > 1 {
			s = sc.applies(s, order)
		}
		s = sc.forTemplate(s, v.triples)
		// A blank node stands for a distinct solution, so that it is made once
		// however many rounds find that solution.
		var identity []datalog.Term
		for _, variable := range v.where.Variables {
			identity = append(identity, sc.asColumn(&s, sc.valueOf(&s, variable.Variable)))
		}
		var rules []datalog.Rule
		for _, triple := range v.triples {
			if filled, ok := sc.instantiate(s, triple, identity); ok {
				derived := sc.derive(filled.quad(datalog.Triple, target.Name), sc.notedTemplate(filled.from, triple))
				derived.Order = order
				rules = append(rules, derived)
				written := topic(sc.targetOf(triple, target), filled.terms[1], filled.terms[2])
				flow.Writes = append(flow.Writes, strongsafety.Access{Topic: written, Span: triple.Span, Marked: filled.invented})
			}
		}
		sc.emit(sc.title(r), rules...)
	}
	flow.Reads, flow.Datalog = sc.reads, slices.Clip(t.program.rules[start:])
	t.flow = append(t.flow, flow)
	if t.listed.add(r.Query) {
		t.rules = append(t.rules, r.Query)
	}
}

// title returns the comment above a rule: its name, if it has one, and its text.
func (b *builder) title(r resolver.Rule) string {
	if r.Name == "" {
		return b.quote(r.Query.Span)
	}
	return strings.TrimSpace(oneLine(r.Name) + "\n" + b.quote(r.Query.Span))
}

// A variant is the pattern of a rule as some of its template triples need it.
type variant struct {
	where   *algebra.Project
	triples []ast.TemplateTriple
}

// variants resolves the OPTIONALs of a rule for each template triple, and
// groups the triples that come out alike.
func (sc scope) variants(query *ast.Query) []*variant {
	where := algebra.OfQuery(query)
	if sc.volatile { // its values depend on the whole solution
		return []*variant{{where, query.Template}}
	}
	var variants []*variant
	sc.variety = newVariety()
	byPattern := map[algebra.Node]*variant{}
	for _, triple := range query.Template {
		resolved := sc.variety.optionals.Resolve(where, needsOf(triple, where))
		if byPattern[resolved] == nil {
			byPattern[resolved] = &variant{where: resolved.(*algebra.Project)}
			variants = append(variants, byPattern[resolved])
		}
		byPattern[resolved].triples = append(byPattern[resolved].triples, triple)
	}
	return variants
}

func needsOf(triple ast.TemplateTriple, where *algebra.Project) algebra.Needs {
	if hasBlankNode(triple) { // it stands for the whole solution, so all such triples can share one variant
		return algebra.Needs{Used: algebra.Named(where.Variables...)}
	}
	parts := triple.Parts()
	needs := algebra.Needs{Used: algebra.MentionedIn(parts...)}
	for _, part := range parts {
		if term, ok := part.(ast.Term); ok {
			needs.Bound = needs.Bound.With(algebra.Named(term))
		}
	}
	return needs
}

package lint

import (
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// addWrites adds to the vocabulary what a template can bring into being. That
// leaves out what it merely copies, or a misspelt rule would vouch for itself.
func (v *vocabulary) addWrites(q *ast.Query) {
	if len(q.Template) == 0 {
		return
	}
	from := sourcesOf(q)
	from.foreign = from.foreign || !v.seesAll(q)
	for _, t := range q.Template {
		subject, _ := t.Subject.(ast.Term)
		object, isTerm := t.Object.(ast.Term)
		isCopy := isTerm && from.triples[[3]word{wordOf(subject), wordOf(t.Predicate), wordOf(object)}]
		if isCopy && !from.foreign {
			continue
		}
		from.supply(v.predicates, t.Predicate, from.predicates)
		switch {
		case t.Predicate.IsVariable() && from.foreign, isType(t.Predicate) && !isTerm:
			v.classes.anyAtAll = true
		case isType(t.Predicate):
			from.supply(v.classes, object, from.classes)
		}
	}
}

// A word is a term without its place.
type word struct {
	variable string
	value    rdf.Term
}

func wordOf(t ast.Term) word { return word{t.Variable, t.Value} }

// sources says where the values of a rule's template can come from.
type sources struct {
	triples map[[3]word]bool
	// predicates and classes have the words that every solution has matched in that role.
	predicates, classes map[word]bool
	computed            map[string]bool
	listed              map[string][]rdf.Term
	foreign             bool // it reads data that is not at hand
}

func sourcesOf(q *ast.Query) *sources {
	s := &sources{map[[3]word]bool{}, map[word]bool{}, map[word]bool{}, map[string]bool{}, map[string][]rdf.Term{}, false}
	ast.InspectQuery(q, s.note)
	for _, element := range q.Where.Elements {
		if run, ok := element.(*ast.Triples); ok {
			s.noteRequired(run.Triples)
		}
	}
	return s
}

func (s *sources) note(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.Triples:
		for _, t := range n.Triples {
			if predicate, ok := t.Predicate.(ast.Term); ok {
				s.triples[[3]word{wordOf(t.Subject), wordOf(predicate), wordOf(t.Object)}] = true
			}
		}
	case *ast.Values:
		for _, row := range n.Rows {
			for i, v := range n.Variables {
				s.listed[v.Variable] = append(s.listed[v.Variable], row[i])
			}
		}
	case *ast.Bind:
		s.computed[n.Variable.Variable] = true
	case *ast.Subquery:
		for _, p := range n.Query.Projection {
			s.computed[p.Variable.Variable] = s.computed[p.Variable.Variable] || p.Expr != nil
		}
	case *ast.Service:
		s.foreign = true
	case *ast.Exists, *ast.Minus, *ast.PatternAggregate: // nothing is copied from there
		return false
	}
	return true
}

func (s *sources) noteRequired(triples []ast.Triple) {
	for _, t := range triples {
		if predicate, ok := t.Predicate.(ast.Term); ok {
			s.predicates[wordOf(predicate)] = true
		}
		if isType(t.Predicate) {
			s.classes[wordOf(t.Object)] = true
		}
	}
}

// supply adds to a stock the values of a template's term, unless they come from it.
func (s *sources) supply(to *stock, term ast.Term, required map[word]bool) {
	switch {
	case required[wordOf(term)] && !s.foreign:
	case !term.IsVariable():
		to.add(term.Value)
	case s.foreign || s.computed[term.Variable]:
		to.anyAtAll = true
	default:
		to.anyMentioned = true
		for _, value := range s.listed[term.Variable] {
			to.add(value)
		}
	}
}

package hex

import (
	"maps"
	"slices"
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

func (p *parser) addDirective(n *statementNode) error {
	switch {
	case n.Prefix != nil:
		p.addPrefix(n.Prefix.Label.text, n.Prefix.IRI.value.Value())
		return nil
	case n.Set != nil:
		return p.set(n.Set)
	case n.Part != nil:
		return p.addPart(n.Part)
	}
	if err := p.claimOutput(n.Show != nil); err != nil {
		return err
	}
	switch {
	case n.Show != nil:
		return p.addShown(n.Show)
	case n.Select != nil:
		return p.setSelect(n.Select)
	case n.Ask != nil:
		return p.setOutput(datalog.Ask, n.Ask.Atom, n.Ask.Undefined)
	default:
		return p.setConstruct(n.Construct)
	}
}

func (p *parser) addPrefix(name, namespace string) {
	if _, declared := p.namespaces[name]; declared {
		p.program.Prefixes = slices.DeleteFunc(p.program.Prefixes, func(old rdf.Prefix) bool { return old.Name == name })
	}
	p.namespaces[name] = namespace
	p.program.Prefixes = append(p.program.Prefixes, rdf.Prefix{Name: name, IRI: namespace})
}

func (p *parser) addPart(n *partNode) (err error) {
	var part datalog.Part
	if part.Atom, err = p.atom(n.Atom, p.plainArgument); err != nil {
		return err
	}
	part.Of, err = p.atom(n.Of, p.plainArgument)
	p.program.Parts = append(p.program.Parts, part)
	return err
}

// claimOutput refuses a second output. Several #show make one.
func (p *parser) claimOutput(isShow bool) error {
	here := p.span(p.tokens[0])
	if p.output.File == nil {
		p.output, p.program.Output.Origin = here, here
	} else if !isShow || p.program.Output.Form != datalog.ShowAll {
		return here.Errorf("a program has one output, and the %s on line %d is this one's", p.output.Text(), p.output.Position().Line).
			WithHint("remove one of the two; to print several predicates, use only #show")
	}
	return nil
}

func (p *parser) setOutput(form datalog.Form, n *atomNode, undefined bool) error {
	atom, err := p.atom(n, p.plainArgument)
	p.program.Output = datalog.Output{Form: form, Atom: atom, Undefined: undefined, Origin: p.output.To(p.place(n.Name))}
	return err
}

func (p *parser) setConstruct(n *outputNode) error {
	if arity := len(n.Atom.Args); arity != 3 && arity != 4 {
		return p.place(n.Atom.Name).Errorf("#construct needs an atom of 3 or 4 arguments, and this has %d", arity).
			WithHint("give it a subject, a predicate, an object and, for quads, a graph")
	}
	return p.setOutput(datalog.Construct, n.Atom, n.Undefined)
}

func (p *parser) setSelect(n *selectNode) error {
	if err := p.setOutput(datalog.Select, n.Atom, n.Undefined); err != nil {
		return err
	}
	out := &p.program.Output
	out.Distinct = n.Distinct
	for i, column := range n.Columns {
		if i == len(out.Atom.Args) {
			return p.place(column).Errorf("%s has no argument for this column", n.Atom.Name.raw).
				WithHint("the columns name the atom's first arguments, in order")
		}
		out.Columns = append(out.Columns, column.text)
	}
	for _, key := range n.OrderBy {
		variable := datalog.Var(key.Variable.raw)
		if variable.IsWildcard() || !slices.Contains(out.Atom.Args, variable) {
			return p.place(key.Variable).Errorf("cannot order by %s", variable.Variable).
				WithHint("use a named variable among the arguments of %s", n.Atom.Name.raw)
		}
		out.OrderBy = append(out.OrderBy, datalog.OrderKey{Variable: variable.Variable, Descending: key.Descending})
	}
	return p.setSlice(n.Slice)
}

func (p *parser) setSlice(clauses []*countNode) (err error) {
	out := &p.program.Output
	for i, clause := range clauses {
		keyword := clause.Keyword.raw
		if slices.ContainsFunc(clauses[:i], func(c *countNode) bool { return c.Keyword.raw == keyword }) {
			return p.place(clause.Keyword).Errorf("%s is given twice", keyword).WithHint("remove one")
		}
		count := &out.Offset
		if keyword == "limit" {
			count, out.Limited = &out.Limit, true
		}
		if *count, err = p.count(clause.Count); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) count(number *token) (int64, error) {
	n, err := strconv.ParseInt(number.raw, 10, 64)
	if err != nil || n < 0 {
		return 0, p.place(number).Errorf("expected a count").WithHint("write a whole number, at least 0 and below 2^63")
	}
	return n, nil
}

// A signature is the p/2 of a #show.
type signature struct {
	predicate string
	arity     int64
	at        source.Span
}

func (p *parser) addShown(n *showNode) error {
	out := &p.program.Output
	if here := p.span(p.tokens[0]); here != p.output && out.Undefined != n.Undefined {
		return here.Errorf("a program shows either true or undefined facts").
			WithHint(`write "undefined" in every #show or in none`)
	}
	out.Undefined = n.Undefined
	for _, shown := range n.Predicates {
		predicate := shown.Name.text
		if !slices.Contains(out.Shown, predicate) {
			out.Shown = append(out.Shown, predicate)
		}
		if shown.Arity != nil {
			arity, err := p.count(shown.Arity)
			if err != nil {
				return err
			}
			p.shown = append(p.shown, signature{predicate, arity, p.place(shown.Name).To(p.place(shown.Arity))})
		}
	}
	return nil
}

// checkShown refuses a #show p/2 that the rules know nothing of.
func (p *parser) checkShown() error {
	if len(p.shown) == 0 {
		return nil
	}
	known := arities(p.program.Rules)
	for _, s := range p.shown {
		arity, found := known[s.predicate]
		if found && int64(arity) == s.arity {
			continue
		}
		d := s.at.Errorf("the program has no predicate %s", s.at.Text())
		if nearest, ok := message.Nearest(s.predicate, slices.Sorted(maps.Keys(known))); found {
			return d.WithHint("did you mean %s/%d?", spellName(s.predicate), arity)
		} else if ok {
			return d.WithHint("did you mean %s/%d?", spellName(nearest), known[nearest])
		}
		return d.WithHint("add facts or rules for it, or remove it here")
	}
	return nil
}

// arities returns the arity that each predicate first has in rules.
func arities(rules []datalog.Rule) map[string]int {
	known := map[string]int{}
	note := func(a datalog.Atom) bool {
		if _, found := known[a.Predicate]; !found && a.Predicate != "" {
			known[a.Predicate] = len(a.Args)
		}
		return true
	}
	for _, rule := range rules {
		note(rule.Head)
		for _, l := range rule.Body {
			datalog.Reads(l)(note)
		}
	}
	return known
}

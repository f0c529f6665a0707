package ast

import "github.com/sparql2dl/sparql2dl/rdf"

// FormatUpdate is [Format] for an update request.
func FormatUpdate(u *Update) string {
	p := printer{query: &Query{}}
	p.avoidLabels(func(visit func(Node) bool) {
		for _, op := range u.Operations {
			if m, ok := op.(*Modify); ok {
				InspectQuery(m.Query(), visit)
			}
		}
	})
	printEach(&p, u.Operations, " ;", func(op Operation) {
		switch op := op.(type) {
		case *Modify:
			p.modify(op)
		case *GraphOperation:
			p.graphOperation(op)
		}
	})
	return p.String() + "\n"
}

func (p *printer) modify(m *Modify) {
	q := m.Query()
	p.prologue(q, p.query)
	p.query = q
	if m.With.Value.IsBound() {
		p.line("WITH ", m.With.Value.String())
	}
	suffix := " "
	if m.Where == nil {
		suffix = " DATA "
	}
	if len(m.Delete) > 0 {
		p.line("DELETE", suffix)
		p.template(m.Delete)
	}
	if len(m.Insert) > 0 || len(m.Delete) == 0 {
		p.line("INSERT", suffix)
		p.template(m.Insert)
	}
	if m.Where != nil {
		p.dataset("USING ", m.Using)
		p.line("WHERE ")
		p.group(m.Where)
	}
}

func (p *printer) graphOperation(op *GraphOperation) {
	p.line(string(op.Verb))
	if op.Silent {
		p.print(" SILENT")
	}
	switch op.Verb {
	case Load:
		p.print(" ", rdf.IRI(op.From.IRI).String())
		if !op.To.Default {
			p.print(" INTO ", op.To.String())
		}
	case Add, Copy, Move:
		p.print(" ", op.From.String(), " TO ", op.To.String())
	default:
		p.print(" ", op.To.String())
	}
}

// String returns the reference as a request writes it.
func (g GraphRef) String() string {
	switch {
	case g.Default && g.Named:
		return "ALL"
	case g.Default:
		return "DEFAULT"
	case g.Named:
		return "NAMED"
	default:
		return "GRAPH " + rdf.IRI(g.IRI).String()
	}
}

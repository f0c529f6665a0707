package ground

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
)

// A residue is a program less what its well-founded model settles. The rest
// falls into parts that share no atom, so an answer set of the program is the
// true atoms and any one answer set of each part.
type residue struct {
	truth  []Truth
	parts  []part
	places []place // by undefined atom
}

// A part is a program with atoms of its own.
type part struct {
	Program
	asked []question
}

type place struct {
	part int32
	atom Atom
}

// A question ties an atom of a part to a position in the caller's list of atoms.
type question struct {
	atom     Atom
	position int
}

// reduce returns the residue of p, in which each undefined atom of asked is a
// question to its part. It returns nil if the well-founded model already breaks
// a constraint.
func reduce(ctx context.Context, p *Program, asked []Atom) (*residue, error) {
	truth, err := WellFounded(ctx, p)
	if err != nil {
		return nil, err
	}
	res := &residue{truth: truth, places: make([]place, p.atoms)}
	var open []ruleID
	for r := range p.ruleCount() {
		switch head, body := p.head(r), res.bodyTruth(p.body(r)); {
		case head == noHead && body == True:
			return nil, nil
		case body == Undefined && (head == noHead || truth[head] == Undefined):
			open = append(open, r)
		}
	}
	res.divide(p, open)
	for _, r := range open {
		res.copyRule(p, r)
	}
	for position, a := range asked {
		if at := res.places[a]; truth[a] == Undefined {
			res.parts[at.part].asked = append(res.parts[at.part].asked, question{at.atom, position})
		}
	}
	return res, ctx.Err()
}

func (res *residue) bodyTruth(body []literal) Truth {
	least := True
	for _, l := range body {
		if t := res.truth[l.atom()]; l.positive() {
			least = min(least, t)
		} else {
			least = min(least, True-t)
		}
	}
	return least
}

func (res *residue) undefined(l literal) bool { return res.truth[l.atom()] == Undefined }

// anchor returns an undefined atom of an open rule's body.
func (res *residue) anchor(body []literal) Atom {
	return body[slices.IndexFunc(body, res.undefined)].atom()
}

// divide gives each undefined atom a place, in one part with those that it
// shares an open rule with.
func (res *residue) divide(p *Program, open []ruleID) {
	groups := digraph.NewPartition[Atom](p.atoms)
	for _, r := range open {
		anchor := res.anchor(p.body(r))
		for _, l := range p.body(r) {
			if res.undefined(l) {
				groups.Join(anchor, l.atom())
			}
		}
		if head := p.head(r); head != noHead {
			groups.Join(anchor, head)
		}
	}
	for a := range Atom(p.atoms) {
		if res.truth[a] != Undefined {
			continue
		}
		number := res.places[groups.Least(a)].part
		if groups.Least(a) == a {
			number = int32(len(res.parts))
			res.parts = append(res.parts, part{})
		}
		res.places[a] = place{number, res.parts[number].NewAtoms(1)}
	}
}

// copyRule adds an open rule to its part, without the literals that are true.
func (res *residue) copyRule(p *Program, r ruleID) {
	into := &res.parts[res.places[res.anchor(p.body(r))].part]
	for _, l := range p.body(r) {
		if res.undefined(l) {
			into.literals = append(into.literals, l.on(res.places[l.atom()].atom))
		}
	}
	head := p.head(r)
	if head != noHead {
		head = res.places[head].atom
	}
	into.endRule(head)
}

// certain tells for each atom whether the well-founded model makes it true.
func (res *residue) certain(atoms []Atom) []bool {
	values := make([]bool, len(atoms))
	for i, a := range atoms {
		values[i] = res.truth[a] == True
	}
	return values
}

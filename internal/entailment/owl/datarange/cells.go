package datarange

import (
	"math"
	"math/big"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
)

// A cell is some values that no datatype and no facet of the ranges tells apart.
type cell struct {
	point       // that stands for them
	count int64 // at most [many]
}

// families has every family of points. Values of no known datatype are of rdfs:Literal.
var families = func() []string {
	all := []string{anyLiteral, realNumber, rational, vocab.LangString, vocab.DirLangString, vocab.RDF + "XMLLiteral"}
	for _, t := range xsd.Datatypes() {
		if least, greatest := integerBounds(t.IRI); least == nil && greatest == nil {
			all = append(all, t.IRI)
		}
	}
	return all
}()

// cells cuts all values into cells, at the bounds of the given ranges.
func (t *Tester) cells(ranges []*owl.Expr) []cell {
	var cells []cell
	for _, family := range families {
		kind := point{family: family}
		cuts := t.cuts(kind, ranges)
		switch {
		case cuts != nil:
			for _, s := range stretches(cuts) {
				if count := s.count(kind); count > 0 {
					cells = append(cells, cell{point{family: family, position: s.position}, count})
				}
			}
		case family == vocab.Boolean:
			cells = append(cells, cell{kind, 2})
		default:
			cells = append(cells, cell{kind, many})
		}
		if kind.isFloating() { // NaN
			cells = append(cells, cell{kind, 1})
		}
	}
	return cells
}

// cuts returns the positions at which the ranges cut a family, and nil if it has no positions.
func (t *Tester) cuts(kind point, ranges []*owl.Expr) []*big.Rat {
	cuts := []*big.Rat{new(big.Rat)}
	switch {
	case kind.isFloating():
		cuts = append(cuts, rank(math.Inf(-1), kind.family), rank(math.Inf(1), kind.family))
	case kind.isText():
		cuts = append(cuts, big.NewRat(1, 1))
	case !kind.isReal() && !isWithin(kind.family, dateTime):
		return nil
	}
	owl.Walk(ranges, func(e *owl.Expr) {
		if e.Op == owl.Class && kind.family == vocab.Integer {
			least, greatest := integerBounds(e.Term.Value())
			cuts = append(cuts, least, greatest)
		}
		if e.Op == owl.Facet {
			cuts = append(cuts, cutsOfFacet(kind, t.point(e.Args[0].Term))...)
		}
	})
	cuts = slices.DeleteFunc(cuts, func(cut *big.Rat) bool { return cut == nil })
	slices.SortFunc(cuts, (*big.Rat).Cmp)
	return slices.CompactFunc(cuts, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
}

func cutsOfFacet(kind, limit point) []*big.Rat {
	isNumber := limit.isReal() || limit.isFloating()
	switch {
	case kind.isFloating() && isNumber:
		return []*big.Rat{limit.rankAs(kind.family)}
	case kind.isReal() && isNumber, kind.isText() && limit.family == vocab.Integer:
		return []*big.Rat{limit.asReal()}
	case isWithin(kind.family, dateTime) && isWithin(limit.family, dateTime):
		return []*big.Rat{new(big.Rat).Sub(limit.position, widestZone), limit.position, new(big.Rat).Add(limit.position, widestZone)}
	default:
		return nil
	}
}

// A stretch is a cut, or all that lies between two.
type stretch struct {
	position *big.Rat // the cut, or any position within
	isCut    bool
	isEnd    bool  // it lies before the first cut or after the last
	integers int64 // how many it has, at most [many]
}

func stretches(cuts []*big.Rat) []stretch {
	one := big.NewRat(1, 1)
	all := []stretch{{position: new(big.Rat).Sub(cuts[0], one), isEnd: true, integers: many}}
	for i, cut := range cuts {
		at := stretch{position: cut, isCut: true}
		if cut.IsInt() {
			at.integers = 1
		}
		after := stretch{position: new(big.Rat).Add(cut, one), isEnd: true, integers: many}
		if i+1 < len(cuts) {
			middle := new(big.Rat).Add(cut, cuts[i+1])
			after = stretch{position: middle.Quo(middle, big.NewRat(2, 1)), integers: integersBetween(cut, cuts[i+1])}
		}
		all = append(all, at, after)
	}
	return all
}

// integersBetween counts the integers above low and below high.
func integersBetween(low, high *big.Rat) int64 {
	floor := func(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }
	count := new(big.Int).Sub(floor(high), floor(low))
	if high.IsInt() {
		count.Sub(count, big.NewInt(1))
	}
	if count.Cmp(big.NewInt(many)) > 0 {
		return many
	}
	return count.Int64()
}

// count returns how many values of a family lie in s.
func (s stretch) count(kind point) int64 {
	const zones = 2*14*60 + 1
	switch {
	case kind.isText():
		return s.countTexts(kind.family)
	case kind.isFloating() && s.isEnd:
		return 0
	case kind.isFloating() && s.position.Sign() == 0 && s.isCut: // 0 and -0
		return 2
	case kind.isFloating(), kind.family == vocab.Integer:
		return s.integers
	case !s.isCut:
		return many
	case kind.family == zoned: // one instant is another value in each zone
		return zones
	case kind.family == dateTime, realPoint(s.position).family == kind.family:
		return 1
	default:
		return 0
	}
}

// oneCharacter has how many strings of one character are in a family, where those are few.
var oneCharacter = map[string]int64{vocab.String: 3, vocab.XSD + "normalizedString": 1, vocab.XSD + "Name": 1, vocab.XSD + "language": 52}

func (s stretch) countTexts(family string) int64 {
	switch {
	case s.position.Sign() < 0 || s.integers == 0:
		return 0
	case family == vocab.LangString:
		return many
	case s.position.Sign() == 0 && (family == token || family == anyURI):
		return 1
	case s.position.Sign() == 0:
		return 0
	case s.position.Cmp(big.NewRat(1, 1)) == 0 && oneCharacter[family] > 0:
		return oneCharacter[family]
	default:
		return many
	}
}

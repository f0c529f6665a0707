package aggregate

import (
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A speller interns results without allocating. If it cannot, it returns null and sets err.
type speller struct {
	terms *store.Dictionary
	key   []byte
	err   error
}

func (s *speller) intern(t rdf.Term) store.ID {
	if s.err != nil {
		return store.Null
	}
	id := s.terms.Intern(t)
	if id == store.Null {
		s.err = s.terms.Err()
	}
	return id
}

func (s *speller) number(v xsd.Value) store.ID {
	if err := v.Err(); err != nil {
		s.err = err
	}
	if !v.Kind().HasValue() {
		return store.Null
	}
	key := v.Append(append(s.key[:0], '"'))
	s.key = append(append(append(key, `"^^<`...), v.Kind().IRI()...), '>')
	return s.intern(termkey.Borrow(s.key))
}

func (s *speller) integer(n int) store.ID { return s.number(xsd.NewInteger(int64(n))) }

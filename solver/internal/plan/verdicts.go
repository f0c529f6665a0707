package plan

import (
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// Verdicts remember for which terms a test holds, in two bits a term. A test
// always answers the same, so all workers share them.
type Verdicts struct {
	pages []atomic.Pointer[verdictPage] // made on first use
}

const (
	verdictsPerWord = 16
	verdictsPerPage = 1 << 14

	verdictKnown = 1
	verdictHolds = 2
)

type verdictPage [verdictsPerPage / verdictsPerWord]atomic.Uint32

// NewVerdicts has room for at least the IDs below terms. It forgets the others.
func NewVerdicts(terms int) *Verdicts {
	return &Verdicts{pages: make([]atomic.Pointer[verdictPage], terms/verdictsPerPage+1)}
}

// Get returns the verdict on id, if it is known.
func (v *Verdicts) Get(id store.ID) (holds, known bool) {
	if int(id/verdictsPerPage) >= len(v.pages) {
		return false, false
	}
	page := v.pages[id/verdictsPerPage].Load()
	if page == nil {
		return false, false
	}
	bits := page[id%verdictsPerPage/verdictsPerWord].Load() >> (id % verdictsPerWord * 2)
	return bits&verdictHolds != 0, bits&verdictKnown != 0
}

// Set notes the verdict on id.
func (v *Verdicts) Set(id store.ID, holds bool) {
	if int(id/verdictsPerPage) >= len(v.pages) {
		return
	}
	page := &v.pages[id/verdictsPerPage]
	if page.Load() == nil {
		page.CompareAndSwap(nil, new(verdictPage))
	}
	bits := uint32(verdictKnown)
	if holds {
		bits |= verdictHolds
	}
	page.Load()[id%verdictsPerPage/verdictsPerWord].Or(bits << (id % verdictsPerWord * 2))
}

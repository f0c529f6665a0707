package native

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/source"
)

// A Meter counts what each source rule has stored, while a run is going on. The
// zero Meter is ready for use, from any goroutine.
//
// It travels in the context, as the watchdog that reads it cancels through the context.
type Meter struct {
	mutex    sync.Mutex
	accounts []*Account // in the order of evaluation
	byOrigin map[source.Span]*Account
}

// An Account is what the rules of one origin have stored: facts, intermediate
// tables, and the text of new terms.
type Account struct {
	origin       source.Span
	facts, bytes atomic.Int64
}

// A Cost is the reading of an [Account].
type Cost struct {
	Origin       source.Span
	Facts, Bytes int64
}

type meterKey struct{}

// WithMeter returns a context under which the solver reports to m.
func WithMeter(ctx context.Context, m *Meter) context.Context {
	return context.WithValue(ctx, meterKey{}, m)
}

// AccountOf returns the account of a rule's origin, or nil if ctx has no meter
// or the origin is nowhere.
func AccountOf(ctx context.Context, origin source.Span) *Account {
	m, _ := ctx.Value(meterKey{}).(*Meter)
	if m == nil || origin.File == nil {
		return nil
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	account := m.byOrigin[origin]
	if account == nil {
		if m.byOrigin == nil {
			m.byOrigin = map[source.Span]*Account{}
		}
		account = &Account{origin: origin}
		m.byOrigin[origin] = account
		m.accounts = append(m.accounts, account)
	}
	return account
}

// Charge adds to an account, which may be nil.
func (a *Account) Charge(facts, bytes int) {
	if a != nil {
		a.facts.Add(int64(facts))
		a.bytes.Add(int64(bytes))
	}
}

// Costliest returns the rule that has stored the most so far, if any has stored anything.
func (m *Meter) Costliest() (Cost, bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	var most Cost
	for _, a := range m.accounts {
		if bytes := a.bytes.Load(); bytes > most.Bytes {
			most = Cost{Origin: a.origin, Facts: a.facts.Load(), Bytes: bytes}
		}
	}
	return most, most.Bytes > 0
}

package engine

import (
	"sync"
	"sync/atomic"
	"time"
)

// Progress says how far a job has come. Between phases, Phase is empty.
type Progress struct {
	Phase        string
	Bytes, Facts int64
}

// phases adds up the time of each phase of a job, and tells of its progress.
type phases struct {
	report func(Progress) // may be nil

	mutex sync.Mutex
	spent map[string]time.Duration
	now   Progress
	facts atomic.Int64 // as in now, for readers that must not wait
}

// time starts the clock for a phase, and returns the function that stops it.
func (p *phases) time(phase string) (stop func()) {
	start := time.Now()
	p.update(func() { p.now.Phase = phase })
	return func() {
		p.update(func() {
			if p.spent == nil {
				p.spent = map[string]time.Duration{}
			}
			p.spent[phase] += time.Since(start)
			p.now.Phase = ""
		})
	}
}

func (p *phases) update(change func()) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	change()
	if p.report != nil {
		p.report(p.now)
	}
}

func (p *phases) noteBytes(read int64) { p.update(func() { p.now.Bytes = read }) }

func (p *phases) noteFacts(derived int64) {
	p.facts.Store(derived)
	p.update(func() { p.now.Facts = derived })
}

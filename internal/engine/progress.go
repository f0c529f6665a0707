package engine

import (
	"sync"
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
	if change(); p.report != nil {
		p.report(p.now)
	}
}

func (e *Engine) noteBytes(read int64) { e.phases.update(func() { e.phases.now.Bytes = read }) }

func (e *Engine) noteFacts(derived int64) {
	e.facts.Store(derived)
	e.phases.update(func() { e.phases.now.Facts = derived })
}

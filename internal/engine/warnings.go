package engine

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/source"
)

// ErrWarned is the error of a job that has warned, under [Config.FailOnWarning].
var ErrWarned = errors.New("there are warnings, and --fail-on-warning is set")

// mostAlike is how many warnings of one kind are shown in full.
const mostAlike = 10

// warnings counts those of a job. It is safe for concurrent use.
type warnings struct {
	mutex sync.Mutex
	kinds []*warningKind
}

// A warningKind is the warnings that differ only in their places and values.
type warningKind struct {
	first *source.Diagnostic
	shown int
	held  []*source.Diagnostic // since the last summary
}

// admit reports whether a warning is to be shown now, and otherwise holds it.
func (w *warnings) admit(warning *source.Diagnostic) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	at := slices.IndexFunc(w.kinds, func(k *warningKind) bool { return k.first.IsLike(warning) })
	if at < 0 {
		at, w.kinds = len(w.kinds), append(w.kinds, &warningKind{first: warning})
	}
	kind := w.kinds[at]
	if kind.shown == mostAlike {
		kind.held = append(kind.held, warning)
		return false
	}
	kind.shown++
	return true
}

// summaries returns one warning for those of each kind that were held.
func (w *warnings) summaries() (summaries []*source.Diagnostic, hasWarned bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, kind := range w.kinds {
		if len(kind.held) > 0 {
			summaries = append(summaries, summary(kind.held))
			kind.held = nil
		}
	}
	return summaries, len(w.kinds) > 0
}

// summary gives the first warning in full, and only the places of the next few.
func summary(held []*source.Diagnostic) *source.Diagnostic {
	first, others := *held[0], held[1:]
	if len(others) == 0 {
		return &first
	}
	var places []string
	for _, other := range others {
		if place := other.String(); place != "" && len(places) < mostAlike && !slices.Contains(places, place) {
			places = append(places, place)
		}
	}
	more := "and " + message.Count(len(others), "more warning") + " like this"
	if len(places) > 0 {
		more += ", such as at " + strings.Join(places, ", ")
	}
	first.Hint = strings.TrimSpace(first.Hint + "\n" + more)
	return &first
}

func (j *Job) warn(warning *source.Diagnostic) {
	if j.warnings.admit(warning) || j.config.AllWarnings {
		j.deliver(warning)
	}
}

func (j *Job) deliver(warning *source.Diagnostic) {
	if j.config.Warn != nil {
		j.config.Warn(warning.AsWarning())
	}
}

// Conclude ends a piece of work that gave err. It sums up the repeated warnings,
// and returns err or, if warnings count as errors and there was one, [ErrWarned].
func (j *Job) Conclude(err error) error {
	summaries, hasWarned := j.warnings.summaries()
	for _, summary := range summaries {
		if !j.config.AllWarnings {
			j.deliver(summary)
		}
	}
	if err == nil && hasWarned && j.config.FailOnWarning {
		return ErrWarned
	}
	return err
}

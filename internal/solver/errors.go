package solver

import (
	"errors"
	"fmt"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
)

// ErrNoAnswerSet says that a program has no model under stable semantics.
var ErrNoAnswerSet = errors.New("the program has no answer set")

// A FactLimitError says that a run went past [Config.MaxFacts].
type FactLimitError struct {
	Limit int64
	Rule  datalog.Rule // the rule that was running
}

func (e *FactLimitError) Error() string {
	return e.Rule.Origin.Errorf("more than %d facts were derived", e.Limit).Error()
}

// A ConstraintError says that the body of a constraint is true.
type ConstraintError struct {
	Rule     datalog.Rule
	Bindings datalog.Substitution // one way to make it true
}

func (e *ConstraintError) Error() string {
	return e.Rule.Origin.Errorf("%s", fmt.Sprint("a constraint is violated")).Error()
}

package solver

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// ErrNoAnswerSet says that a program has no model under stable semantics.
var ErrNoAnswerSet = errors.New("the program has no answer set")

// A FactLimitError says that a run went past [Options.MaxFacts], or that
// a cycle which may never end went past its own bound on facts.
type FactLimitError struct {
	Limit int64
	Rule  datalog.Rule // the rule that was running

	explained *source.Diagnostic // if the rule is on a cycle that may never end
}

func (e *FactLimitError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the *source.Diagnostic that shows the rule.
func (e *FactLimitError) Unwrap() error {
	if e.explained != nil {
		return e.explained
	}
	return e.Rule.Origin.Errorf("the rules derived more than %d facts", e.Limit).
		WithHint("if they do end, raise --max-facts; if not, bound the recursion with a filter")
}

// A ConstraintError says that the body of a constraint is true. Under stable
// semantics it is also an [ErrNoAnswerSet].
type ConstraintError struct {
	Rule     datalog.Rule
	Bindings datalog.Substitution // one way to make the body true
	Prefixes []rdf.Prefix         // for the message

	stable bool
}

func (e *ConstraintError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the *source.Diagnostic that shows the values and the facts.
func (e *ConstraintError) Unwrap() error {
	message := "this constraint is violated"
	if e.stable {
		message = ErrNoAnswerSet.Error() + ": " + message
	}
	var bindings []string
	for _, name := range slices.Sorted(maps.Keys(e.Bindings)) {
		bindings = append(bindings, name+" = "+hex.Expression(e.Bindings[name], e.Prefixes))
	}
	if bindings != nil {
		message += " by " + strings.Join(bindings, ", ")
	}
	return e.Rule.Origin.Errorf("%s", message).
		WithHint("%schange the facts or the rules that derive them, or narrow the constraint", e.evidence())
}

// evidence lists the atoms of the body with their values.
func (e *ConstraintError) evidence() string {
	var lines strings.Builder
	for _, literal := range e.Bindings.Body(e.Rule.Body) {
		switch l := literal.(type) {
		case datalog.Atom:
			lines.WriteString("    " + hex.Atom(l, e.Prefixes) + "\n")
		case datalog.Negation:
			lines.WriteString("    not " + hex.Atom(l.Atom, e.Prefixes) + "\n")
		}
	}
	if lines.Len() == 0 {
		return ""
	}
	return "these hold:\n" + lines.String()
}

// Is reports whether e is a case of target.
func (e *ConstraintError) Is(target error) bool { return e.stable && target == ErrNoAnswerSet }

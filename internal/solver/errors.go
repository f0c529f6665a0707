package solver

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/source"
	"github.com/sparql2dl/sparql2dl/internal/store"
	"github.com/sparql2dl/sparql2dl/internal/vocab"
)

// ErrNoAnswerSet says that a program has no model under stable semantics.
var ErrNoAnswerSet = errors.New("the program has no answer set")

// A FactLimitError says that a run went past [Config.MaxFacts].
type FactLimitError struct {
	Limit int64
	Rule  datalog.Rule // the rule that was running
}

func (e *FactLimitError) Error() string {
	return e.Rule.Origin.Errorf("stopped in this rule after deriving more than %d facts", e.Limit).Error()
}

// A ConstraintError says that the body of a constraint is true. Under stable
// semantics it is also an [ErrNoAnswerSet].
type ConstraintError struct {
	Rule     datalog.Rule
	Bindings datalog.Substitution // one way to make the body true
	stable   bool
	prefixes []vocab.Prefix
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
		bindings = append(bindings, name+" = "+hex.Expression(e.Bindings[name], e.prefixes))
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
			lines.WriteString("    " + hex.Atom(l, e.prefixes) + "\n")
		case datalog.Negation:
			lines.WriteString("    not " + hex.Atom(l.Atom, e.prefixes) + "\n")
		}
	}
	if lines.Len() == 0 {
		return ""
	}
	return "these hold:\n" + lines.String()
}

// Is reports whether e is a case of target.
func (e *ConstraintError) Is(target error) bool { return e.stable && target == ErrNoAnswerSet }

// An externalError is the failure of an external atom, placed at its rule.
type externalError struct {
	placed *source.Diagnostic
	cause  error
}

func (e *externalError) Error() string   { return e.placed.Error() }
func (e *externalError) Unwrap() []error { return []error{e.placed, e.cause} }

// CheckExternal returns the error that a run would give for one use of an
// external atom, if any, without evaluating it.
func CheckExternal(r *datalog.Rule, call datalog.External, external External, terms *store.Dictionary) error {
	err := shielded(func() error {
		_, err := external.Prepare(call, terms)
		return err
	})
	if err != nil {
		return blame(r, call, err)
	}
	return nil
}

// blame gives an external atom's error the place of its rule, unless it has
// one already, such as a line of a data file.
func blame(r *datalog.Rule, call datalog.External, cause error) error {
	own, ok := errors.AsType[*source.Diagnostic](cause)
	switch {
	case !ok && strings.Trim(call.Name, "!<=>") == "": // written infix, so its name would mean nothing
		return &externalError{r.Origin.Errorf("%v", cause), cause}
	case !ok:
		return &externalError{r.Origin.Errorf("%s: %v", nameOf(call), cause), cause}
	case own.Position == source.Position{}:
		return &externalError{r.Origin.Errorf("%s", own.Message).WithHint("%s", own.Hint), cause}
	}
	return cause
}

// blameValue is [blame] for an error in computing a value. It does not name the
// atoms behind an expression, which the user has not written.
func blameValue(r *datalog.Rule, call datalog.External, cause error) error {
	_, worded := errors.AsType[*source.Diagnostic](cause)
	if !worded && (call.Name == "eval" || call.Name == "test" || !strings.ContainsFunc(call.Name, unicode.IsLetter)) {
		return &externalError{r.Origin.Errorf("%v", cause), cause}
	}
	return blame(r, call, cause)
}

func nameOf(call datalog.External) string {
	if strings.Contains(call.Name, ":") {
		return "&<" + call.Name + ">"
	}
	return "&" + call.Name
}

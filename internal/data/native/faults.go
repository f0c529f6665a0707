package native

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/source"
)

// Prepare finds an external atom of a rule and prepares it. The evaluator's
// errors and panics come back placed at the rule, as do outputs of the wrong width.
func Prepare(r *datalog.Rule, call datalog.External, externals func(string) (External, bool), terms *store.Dictionary) (Evaluator, error) {
	external, known := externals(call.Name)
	if !known {
		return nil, UnknownExternal(r, call)
	}
	var evaluate Evaluator
	err := Shielded(func() (err error) {
		evaluate, err = external.Prepare(call, terms)
		return err
	})
	if err != nil {
		return nil, Blame(r, call, err)
	}
	return func(ctx context.Context, in *Arguments, emit func([]store.ID)) error {
		var fault error
		err := Shielded(func() error {
			return evaluate(ctx, in, func(outputs []store.ID) {
				if len(outputs) != len(call.Outputs) {
					fault = fmt.Errorf("it gives %d outputs, and is written with %d", len(outputs), len(call.Outputs))
					return
				}
				emit(outputs)
			})
		})
		if err == nil {
			err = fault
		}
		if err != nil {
			return Blame(r, call, err)
		}
		return nil
	}, nil
}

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
	err := Shielded(func() error {
		_, err := external.Prepare(call, terms)
		return err
	})
	if err != nil {
		return Blame(r, call, err)
	}
	return nil
}

// Blame gives an external atom's error the place of its rule, unless it has
// one already, such as a line of a data file.
func Blame(r *datalog.Rule, call datalog.External, cause error) error {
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

// BlameValue is [Blame] for an error in computing a value. It does not name the
// atoms behind an expression, which the user has not written.
func BlameValue(r *datalog.Rule, call datalog.External, cause error) error {
	_, worded := errors.AsType[*source.Diagnostic](cause)
	if !worded && (call.Name == "eval" || call.Name == "test" || !strings.ContainsFunc(call.Name, unicode.IsLetter)) {
		return &externalError{r.Origin.Errorf("%v", cause), cause}
	}
	return Blame(r, call, cause)
}

func nameOf(call datalog.External) string {
	if strings.Contains(call.Name, ":") {
		return "&<" + call.Name + ">"
	}
	return "&" + call.Name
}

// UnknownExternal returns the error for an atom that no library has.
func UnknownExternal(r *datalog.Rule, atom datalog.External) error {
	return r.Origin.Errorf("there is no external atom %s", nameOf(atom)).
		WithHint("check its spelling, or register a plugin under that name")
}

// Shielded runs code that may be a plugin's, and turns its panic into an error.
func Shielded(foreign func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return foreign()
}

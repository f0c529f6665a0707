package sparql2dl

import (
	"errors"

	"github.com/sparql2dl/sparql2dl/source"
)

// A Diagnostic is an error or a warning about a query, a program or data.
// Use [errors.As] to get it from an error; of several, that gives the first.
type Diagnostic struct {
	File         string // empty if it has no place
	Line, Column int    // from 1; 0 if not known
	Message      string
	Hint         string // what to change; may be empty

	text string
}

// Error returns the whole report: the place, the message, the offending line
// with carets under it, and the hint.
func (d *Diagnostic) Error() string { return d.text }

func newDiagnostic(d *source.Diagnostic) *Diagnostic {
	return &Diagnostic{File: d.File, Line: d.Line, Column: d.Column, Message: d.Message, Hint: d.Hint, text: d.Error()}
}

// A publicError lets callers find the [Diagnostic] in an internal error.
type publicError struct{ error }

func public(err error) error {
	if err == nil {
		return nil
	}
	return publicError{err}
}

func (e publicError) Unwrap() error { return e.error }

func (e publicError) As(target any) bool {
	wanted, ok := target.(**Diagnostic)
	inner, found := errors.AsType[*source.Diagnostic](e.error)
	if ok && found {
		*wanted = newDiagnostic(inner)
	}
	return ok && found
}

package parser

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/source"
)

// The kinds of error, for [errors.Is]. Each is also a [*source.Diagnostic].
var (
	// ErrBadToken is text that is no word of SPARQL, such as an unclosed string.
	ErrBadToken = errors.New("bad token")
	// ErrSyntax is a token that the grammar does not allow in its place.
	ErrSyntax = errors.New("syntax error")
	// ErrUndeclaredPrefix is a prefixed name whose prefix is not declared.
	ErrUndeclaredPrefix = errors.New("undeclared prefix")
	// ErrInvalid is any other mistake in a grammatical text.
	ErrInvalid = errors.New("invalid query")
)

// A flaw is a diagnostic of one of those kinds.
type flaw struct {
	kind       error
	diagnostic *source.Diagnostic
}

func (f flaw) Error() string      { return f.diagnostic.Error() }
func (f flaw) Is(kind error) bool { return kind == f.kind }
func (f flaw) Unwrap() error      { return f.diagnostic }

func (f flaw) advise(format string, args ...any) { f.diagnostic.Hint = fmt.Sprintf(format, args...) }

// problems collects the errors of a text that is grammatical.
type problems []flaw

func (p *problems) add(at source.Span, format string, args ...any) flaw {
	return p.addOfKind(ErrInvalid, at, format, args...)
}

func (p *problems) addOfKind(kind error, at source.Span, format string, args ...any) flaw {
	if len(*p) == maxErrors {
		return flaw{kind, &source.Diagnostic{}}
	}
	f := flaw{kind, at.Errorf(format, args...)}
	*p = append(*p, f)
	return f
}

func (p *problems) err() error {
	found := *p
	if len(found) == 1 {
		return found[0]
	}
	slices.SortStableFunc(found, func(a, b flaw) int {
		return cmp.Or(cmp.Compare(a.diagnostic.Line, b.diagnostic.Line), cmp.Compare(a.diagnostic.Column, b.diagnostic.Column))
	})
	var errs []error
	for _, f := range found {
		errs = append(errs, f)
	}
	return errors.Join(errs...)
}

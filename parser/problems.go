package parser

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/source"
)

// problems collects the errors of a query that is grammatical.
type problems []*source.Diagnostic

// A problem is a recorded error that waits for its hint.
type problem struct{ diagnostic *source.Diagnostic }

func (p problem) advise(format string, args ...any) { p.diagnostic.Hint = fmt.Sprintf(format, args...) }

func (p *problems) add(at source.Span, format string, args ...any) problem {
	if len(*p) == maxErrors {
		return problem{&source.Diagnostic{}}
	}
	d := at.Errorf(format, args...)
	*p = append(*p, d)
	return problem{d}
}

func (p *problems) err() error {
	found := *p
	if len(found) == 1 {
		return found[0]
	}
	slices.SortStableFunc(found, func(a, b *source.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	var errs []error
	for _, d := range found {
		errs = append(errs, d)
	}
	return errors.Join(errs...)
}

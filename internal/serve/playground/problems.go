package playground

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/sparql2dl/sparql2dl/source"
)

const mostProblems = 50

// A problem is an error or a warning. It marks Length characters, if it has a place.
type problem struct {
	Warning bool   `json:"warning,omitempty"`
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Length  int    `json:"length,omitempty"`
	Message string `json:"message"`
	Hint    string `json:"hint,omitempty"`
}

// problems gathers those of one request. It is safe for concurrent use.
type problems struct {
	paths *strings.Replacer

	mu               sync.Mutex
	errors, warnings []problem
	leftOut          int
}

// add takes an error, a warning, several of them joined, or nil.
func (ps *problems) add(err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			ps.add(part)
		}
	} else if err != nil {
		ps.keep(ps.describe(err))
	}
}

func (ps *problems) describe(err error) problem {
	shown := func(text string) string { return shortened(ps.paths.Replace(text)) }
	d, ok := errors.AsType[*source.Diagnostic](err)
	if !ok {
		return problem{Message: shown(err.Error())}
	}
	carets := len(d.Excerpt) - len(strings.TrimRight(d.Excerpt, "^"))
	return problem{d.Warning, shown(d.File), d.Line, d.Column, carets, shown(d.Message), shown(d.Hint)}
}

func (ps *problems) keep(p problem) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	kept := &ps.errors
	if p.Warning {
		kept = &ps.warnings
	}
	switch {
	case slices.Contains(*kept, p):
	case len(*kept) < mostProblems:
		*kept = append(*kept, p)
	default:
		ps.leftOut++
	}
}

// list returns the errors, then the warnings.
func (ps *problems) list() []problem {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	all := append(append([]problem{}, ps.errors...), ps.warnings...)
	if ps.leftOut > 0 {
		all = append(all, problem{Warning: true, Message: fmt.Sprintf("further problems are left out: %d", ps.leftOut)})
	}
	return all
}

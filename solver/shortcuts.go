package solver

import (
	"context"
	"errors"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// A shortcut solves a component without deriving all its facts, where what
// reads them cannot tell.
type shortcut func(context.Context, component) error

// errOverCeiling ends an attempt that has derived more facts than it may.
var errOverCeiling = errors.New("too many facts for this attempt")

// withShortcuts finds the predicates that have a shortcut, and returns the program to run.
func (s *solver) withShortcuts(program *datalog.Program, graph *analysis.Graph) (*datalog.Program, *analysis.Graph) {
	return program, graph
}

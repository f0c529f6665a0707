// Package dialecttest runs exported programs in the real clingo and SWI-Prolog,
// and reads their rows back as terms. It is for tests only.
package dialecttest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// ErrNoModel says that a constraint is violated, or that there is no answer set.
var ErrNoModel = errors.New("the program has no model")

// Clingo runs "clingo FILE" and returns the arguments of each answer atom, in
// no particular order.
func Clingo(t testing.TB, program string) ([][]rdf.Term, error) {
	t.Helper()
	stdout, stderr, _ := testenv.RunPeer(t, "program.lp", program, "clingo")
	switch {
	case stderr != "":
		return nil, fmt.Errorf("clingo: %s", stderr)
	case strings.Contains(stdout, "\nUNSATISFIABLE\n"):
		return nil, ErrNoModel
	case !strings.Contains(stdout, "\nSATISFIABLE\n"):
		return nil, fmt.Errorf("clingo did not finish: %s", stdout)
	}
	last := stdout[strings.LastIndex(stdout, "\nAnswer: ")+1:]
	return decodeRows(strings.Split(last, "\n")[1])
}

// Prolog runs "swipl FILE" and returns the arguments of each answer, in the
// order printed.
func Prolog(t testing.TB, program string) ([][]rdf.Term, error) {
	t.Helper()
	switch stdout, stderr, _ := testenv.RunPeer(t, "program.pl", program, "swipl"); stderr {
	case "":
		return decodeRows(stdout)
	case "a constraint is violated\n":
		return nil, ErrNoModel
	default:
		return nil, fmt.Errorf("swipl: %s", stderr)
	}
}

// ByPosition sorts the rows of an ordered query by their last argument.
func ByPosition(rows [][]rdf.Term) {
	position := func(row []rdf.Term) int {
		n, _ := strconv.Atoi(row[len(row)-1].Value())
		return n
	}
	slices.SortFunc(rows, func(a, b []rdf.Term) int { return cmp.Compare(position(a), position(b)) })
}

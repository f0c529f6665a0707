package translate

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
)

// names gives out the Datalog variables of one query or rule. A SPARQL
// variable always has the same one, so bodies join by being put side by side.
type names struct {
	known   map[string]string
	taken   map[string]bool
	numbers map[string]int

	// stems has what each variable of the translator's own was made from, and
	// written the user's variables. See readable.go.
	stems   map[string]string
	written map[string]bool
}

// aggregateStem is the stem of an aggregate's result that the user has not named.
const aggregateStem = "Aggregate"

func newNames() *names {
	return &names{map[string]string{}, map[string]bool{}, map[string]int{}, map[string]string{}, map[string]bool{}}
}

// of returns the Datalog variable for a SPARQL variable: Name for ?name.
func (n *names) of(variable string) string {
	if known := n.known[variable]; known != "" {
		return known
	}
	wanted := capitalized(variable)
	name := n.remembered(variable, wanted)
	switch {
	case algebra.IsInternal(variable):
		n.stems[name] = strings.TrimRight(wanted, "0123456789")
	case name == wanted:
		n.written[name] = true
	}
	return name
}

// term is [names.of] as a term.
func (n *names) term(variable string) datalog.Term { return datalog.Var(n.of(variable)) }

// local returns a variable that no SPARQL variable shares, for use within the
// rules of one helper predicate.
func (n *names) local(name string) datalog.Term { return datalog.Var(n.remembered(" "+name, name)) }

func (n *names) remembered(key, wanted string) string {
	if n.known[key] == "" {
		if n.taken[wanted] {
			wanted = n.fresh(wanted)
		}
		n.known[key], n.taken[wanted] = wanted, true
	}
	return n.known[key]
}

// fresh returns a variable that has not been given out before.
func (n *names) fresh(stem string) string {
	for {
		n.numbers[stem]++
		name := beforeNumber(stem) + strconv.Itoa(n.numbers[stem])
		if !n.taken[name] {
			n.taken[name], n.stems[name] = true, stem
			return name
		}
	}
}

// isWritten reports whether a variable's name should stay as it is.
func (n *names) isWritten(variable string) bool {
	return n.written[variable] || n.stems[variable] == ""
}

// rootOf follows a variable's stems back to a name that has no number added.
func (n *names) rootOf(variable string) string {
	for range len(n.stems) {
		if n.isWritten(variable) {
			break
		}
		variable = n.stems[variable]
	}
	return variable
}

// beforeNumber returns a stem that a number can follow without running into it.
func beforeNumber(stem string) string {
	if unicode.IsDigit(rune(stem[len(stem)-1])) {
		return stem + "_"
	}
	return stem
}

func capitalized(variable string) string {
	name := []rune(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return r
		}
		return -1
	}, variable))
	if len(name) == 0 || !unicode.IsUpper(unicode.ToUpper(name[0])) {
		return "V" + string(name)
	}
	name[0] = unicode.ToUpper(name[0])
	return string(name)
}

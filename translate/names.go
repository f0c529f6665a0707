package translate

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// names gives out the Datalog variables of one query or rule. A SPARQL
// variable always has the same one, so bodies join by being put side by side.
type names struct {
	known   map[string]string
	taken   map[string]bool
	numbers map[string]int
}

func newNames() *names {
	return &names{map[string]string{}, map[string]bool{}, map[string]int{}}
}

// of returns the Datalog variable for a SPARQL variable: Name for ?name.
func (n *names) of(variable string) string { return n.remembered(variable, capitalized(variable)) }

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
	if unicode.IsDigit(rune(stem[len(stem)-1])) {
		stem += "_"
	}
	for {
		n.numbers[stem]++
		if name := fmt.Sprint(stem, n.numbers[stem]); !n.taken[name] {
			n.taken[name] = true
			return name
		}
	}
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

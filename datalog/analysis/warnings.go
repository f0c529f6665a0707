package analysis

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/source"
)

// Warnings returns the first likely slips of a hand-written program, in the
// order of its rules: predicates that are read but never defined, and
// variables that occur once. A variable that starts with _ is exempt.
func Warnings(p *datalog.Program) []*source.Diagnostic {
	w := warner{known: map[string]bool{}}
	for _, r := range p.Rules {
		if name := r.Head.Predicate; !r.IsConstraint() && !w.known[name] {
			w.known[name] = true
			w.defined = append(w.defined, name)
		}
	}
	for _, r := range p.Rules {
		for _, l := range r.Body {
			for atom := range datalog.Reads(l) {
				w.checkDefined(atom.Predicate, r.Origin)
			}
		}
		w.checkSingletons(r)
	}
	printed := p.Output.Shown
	if p.Output.Form != datalog.ShowAll {
		printed = []string{p.Output.Atom.Predicate}
	}
	for _, predicate := range printed {
		w.checkDefined(predicate, p.Output.Origin)
	}
	return w.warnings
}

type warner struct {
	defined  []string
	known    map[string]bool // defined, or warned of already
	warnings []*source.Diagnostic
}

func (w *warner) full() bool { return len(w.warnings) >= maxReported }

func (w *warner) checkDefined(predicate string, at source.Span) {
	if w.known[predicate] || w.full() {
		return
	}
	w.known[predicate] = true
	warning := at.Errorf("%s is read, but no rule or fact defines it", predicate).WithHint("define it, or remove what reads it")
	if meant, ok := message.Nearest(predicate, w.defined); ok {
		warning.Hint = "did you mean " + meant + "?"
	}
	w.warnings = append(w.warnings, warning.AsWarning())
}

func (w *warner) checkSingletons(r datalog.Rule) {
	if len(r.Body) == 0 || w.full() {
		return
	}
	terms := slices.Clone(r.Head.Args)
	for _, l := range r.Body {
		terms = slices.AppendSeq(terms, datalog.Terms(l))
	}
	uses := map[string]int{}
	for _, t := range terms {
		uses[t.Variable]++
	}
	names := variables(slices.Values(terms))
	for i, name := range names {
		if uses[name] > 1 || strings.HasPrefix(name, "_") || w.full() {
			continue
		}
		warning := r.Origin.Errorf("variable %s occurs only once", name).WithHint("write _ if any value will do")
		if meant, ok := message.Nearest(name, slices.Concat(names[:i], names[i+1:])); ok {
			warning.Hint = "did you mean " + meant + "? If any value will do, write _"
		}
		w.warnings = append(w.warnings, warning.AsWarning())
	}
}

package export

import (
	"strings"
	"testing"
)

func TestRDF12TermsAndGroupsInRules(t *testing.T) {
	const data = `#prefix : <http://example.org/>.
		said(:ann, <<( :tide :turns 6 )>>). said(:bo, <<( :ann :doubts <<( :tide :turns 6 )>> )>>).
		said(:cy, "high"@en--ltr). said(:di, "high"@en).
	`
	for _, e := range engines {
		for _, text := range []string{
			`#select ?who ?what from said(Who, What) order by What.`,
			`about(Who, S, O) :- said(Who, T), &triple_parts[T](S, _, O). #select ?who ?s ?o from about(Who, S, O).`,
			`r(Who, T) :- said(Who, What), &eval[triple(Who, :said, What)](T). #select ?who ?t from r(Who, T).`,
			`r(Who) :- said(Who, _), not &count[{said(Who, "high"@en)}](0). #select ?who from r(Who).`,
		} {
			e.checkAccepted(t, data+text)
		}
	}
}

func TestCyclesSolvedInStepsAreRefused(t *testing.T) {
	for _, e := range engines {
		aggregating := parse(t, `n(0). n(M) :- &max[{X : n(X)}](M). #select ?x from n(X).`)
		ordered := parse(t, `p :- not q. q :- not p. #ask p.`)
		ordered.Settings.Ordered = true
		if _, err := e.export(aggregating); err == nil || !strings.Contains(err.Error(), "an aggregate, LIMIT or OFFSET in a recursion cannot be exported") {
			t.Errorf("%s: an aggregate on a cycle gives %v", e.name, err)
		}
		if _, err := e.export(ordered); err == nil || !strings.Contains(err.Error(), "under the ordered semantics cannot be exported") {
			t.Errorf("%s: ordered negation gives %v", e.name, err)
		}
	}
}

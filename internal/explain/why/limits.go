package why

import "github.com/sparql2dl/sparql2dl/internal/explain/why/search"

// What is said where a limit has cut an explanation short.
const (
	raiseLimit        = " Raise --max-facts for more."
	searchLimitRemark = "The search for the reason reached its limit." + raiseLimit
	noReasonRemark    = "No reason is given: what the triple can depend on exceeds the limit on facts." + raiseLimit
	notLowestRemark   = "A lower proof may exist: what the triple can depend on exceeds the limit on facts, so only a part was searched."
	ownLabelsRemark   = "Blank nodes are not labelled as materialize would: the dataset exceeds the limit on facts."
)

// explainSettled gives a verdict that is known, with a proof if the model has one.
func (x *explainer) explainSettled(e *Explanation, goal quad) {
	e.Verdict, e.Remarks = x.Settled, []string{noReasonRemark}
	if x.Settled != True || !x.Has(goal[:], search.Certain) {
		return
	}
	if fact := x.Prove(goal[:], search.Certain); fact != nil {
		if e.Steps, e.Remarks = x.proof(fact), nil; fact.Height > 1 {
			e.Remarks = []string{notLowestRemark}
		}
	}
}

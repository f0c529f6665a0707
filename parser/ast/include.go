package ast

// An Include is a pattern that matches the rows of a [Relation], with a term for
// each column. No syntax gives one: it is for those who build trees, and want
// many rules to share a pattern, or a pattern to refer to itself.
//
// [Inspect] visits the terms, and does not go into the relation.
type Include struct {
	At
	Relation *Relation
	Terms    []Term
}

func (*Include) isPattern() {}

// A Relation is a set of rows: those that any of its branches gives in the
// default graph. A branch may include the relation itself.
type Relation struct {
	// Name says what the rows hold. It is a word in lower case, and need not be unique.
	Name     string
	Branches []Branch
}

// A Branch gives one row for each solution of Where that binds all of Row.
type Branch struct {
	Row   []Term
	Where *Group
}

package fold

import (
	"iter"
	"math/bits"
	"slices"
)

// factors is a set of the factors of a body, by index.
type factors uint64

// mostFactors bounds the search for branches, which takes time in its fourth power.
const mostFactors = 32

func (s factors) has(i int) bool { return s>>i&1 != 0 }
func (s factors) size() int      { return bits.OnesCount64(uint64(s)) }

func (b *body) all() factors { return 1<<len(b.factors) - 1 }

func (b *body) each(set factors) iter.Seq2[int, *factor] {
	return func(yield func(int, *factor) bool) {
		for ; set != 0; set &= set - 1 {
			if i := bits.TrailingZeros64(uint64(set)); !yield(i, &b.factors[i]) {
				return
			}
		}
	}
}

func (b *body) mentionedBy(set factors) (mentioned variables) {
	for _, f := range b.each(set) {
		mentioned |= f.mentions()
	}
	return mentioned
}

// A branch is some factors that can be summarised apart from the rest. The
// boundary has their variables that the rest or the keys use. One of their
// tables has all of these, so a summary by them is no larger than that table.
type branch struct {
	members  factors
	boundary variables
	// links are inequalities between one expression of the branch and the rest.
	links  factors
	bounds []bound
}

// nextBranch returns the smallest branch, so that leaves go first. Failing that,
// it returns the range with the longest runs.
func (b *body) nextBranch(withRanges bool) (best branch, found bool) {
	if b.isLarge {
		return best, false
	}
	separators := b.separators()
	for candidate := range b.branches(separators, 0) {
		if !found || candidate.members.size() < best.members.size() {
			best, found = candidate, true
		}
	}
	if found || !withRanges {
		return best, found
	}
	longest := shortestRun
	for candidate := range b.rangeBranches(separators) {
		if length := b.runLength(candidate); length > longest {
			best, found, longest = candidate, true, length
		}
	}
	return best, found
}

// shortestRun is the length of runs below which a range would spare no rows, and
// would only hide its inequalities from the planner.
const shortestRun = 1.5

// runLength estimates the rows of a branch for each value of its boundary.
func (b *body) runLength(found branch) float64 {
	longest := 0.0
	for _, f := range b.each(found.members) {
		if !f.isTable() || !f.binds.covers(found.boundary) {
			continue
		}
		length := float64(f.Table.Len())
		for column := range f.Args {
			if setOf(f.Args[column:column+1])&found.boundary != 0 {
				length /= max(1, f.Table.Spread(column).Distinct)
			}
		}
		longest = max(longest, length)
	}
	return longest
}

// separators returns the sets of variables at which to try cutting the body:
// none, each single one, and what a table shares with anything else.
func (b *body) separators() []variables {
	sets := []variables{0}
	for i, f := range b.each(b.all()) {
		shared := f.binds & (b.mentionedBy(b.all()&^(1<<i)) | setOf(b.keys))
		sets = append(sets, shared)
		for ; shared != 0; shared &= shared - 1 {
			sets = append(sets, shared&-shared)
		}
	}
	slices.Sort(sets)
	return slices.Compact(sets)
}

// branches yields the branches that the body has without some links.
func (b *body) branches(separators []variables, links factors) iter.Seq[branch] {
	return func(yield func(branch) bool) {
		among := b.all() &^ links
		for _, separator := range separators {
			for left := among; left != 0; {
				members := b.connected(left&-left, among, separator)
				left &^= members
				if found, ok := b.asBranch(members, links); ok && !yield(found) {
					return
				}
			}
		}
	}
}

// connected returns the factors that variables outside the separator lead to.
func (b *body) connected(members, among factors, separator variables) factors {
	for before := factors(0); before != members; {
		before = members
		reached := b.mentionedBy(members) &^ separator
		for i, f := range b.each(among &^ members) {
			if f.mentions()&reached != 0 {
				members |= 1 << i
			}
		}
	}
	return members
}

func (b *body) asBranch(members, links factors) (branch, bool) {
	inside := b.mentionedBy(members)
	for i, f := range b.each(b.all() &^ links) {
		if inside.covers(f.mentions()) { // it only narrows the branch
			members |= 1 << i
		}
	}
	rest := b.all() &^ links &^ members
	found := branch{members: members, links: links, boundary: inside & (b.mentionedBy(rest) | setOf(b.keys))}
	return found, found.boundary != inside && b.hasTable(members, found.boundary) && b.hasTable(rest, 0) && b.bindsAll(members)
}

// hasTable reports whether one of the factors is a table with all the variables.
func (b *body) hasTable(set factors, wanted variables) bool {
	for _, f := range b.each(set) {
		if f.isTable() && f.binds.covers(wanted) {
			return true
		}
	}
	return false
}

// bindsAll reports whether the factors can be evaluated without any others.
func (b *body) bindsAll(waiting factors) bool {
	var bound variables
	for before := factors(0); before != waiting; {
		before = waiting
		for i, f := range b.each(waiting) {
			if f.part != nil { // what it needs is looked up after the join
				bound |= f.binds
			}
			if bound.covers(f.needs) {
				bound |= f.binds
				waiting &^= 1 << i
			}
		}
	}
	return waiting == 0
}

// rangeBranches yields the branches that inequalities on one expression attach.
func (b *body) rangeBranches(separators []variables) iter.Seq[branch] {
	return func(yield func(branch) bool) {
		for i, f := range b.each(b.all()) {
			if f.link == nil {
				continue
			}
			for _, inner := range []Side{f.link.Low, f.link.High} {
				links, bounds := b.boundsOn(inner, i)
				for found := range b.branches(separators, links) {
					found.bounds = bounds
					if b.isRange(found) && !yield(found) {
						return
					}
				}
			}
		}
	}
}

// boundsOn returns the link at the given index, with those that compare the same side.
func (b *body) boundsOn(inner Side, at int) (links factors, bounds []bound) {
	for i, f := range b.each(b.all()) {
		link := f.link
		if link == nil || i != at && (link.isDifference || b.factors[at].link.isDifference) {
			continue
		}
		switch {
		case link.Low.isSame(inner):
			links, bounds = links|1<<i, append(bounds, bound{link, link.Low, link.High, true})
		case link.High.isSame(inner):
			links, bounds = links|1<<i, append(bounds, bound{link, link.High, link.Low, false})
		}
	}
	return links, bounds
}

// isRange reports whether the bounds compare a value that only the branch has
// with values of the rest, and the rest knows which run of the branch to search.
func (b *body) isRange(found branch) bool {
	inside := b.mentionedBy(found.members)
	private := inside &^ found.boundary
	compared := setOf(found.bounds[0].inner.Terms)
	if compared == 0 || !private.covers(compared) {
		return false
	}
	for _, bound := range found.bounds {
		if outer := setOf(bound.outer.Terms); outer&private != 0 || inside.covers(outer) {
			return false
		}
	}
	return b.mentionedBy(b.all() &^ found.members &^ found.links).covers(found.boundary)
}

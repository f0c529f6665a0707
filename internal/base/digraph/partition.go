package digraph

// A Partition sorts the numbers below its length into groups that can be joined.
// It is a union-find forest: each number points to a lesser one of its group, or to itself.
type Partition[N ~int | ~int32] []N

// NewPartition returns groups of one.
func NewPartition[N ~int | ~int32](size int) Partition[N] {
	p := make(Partition[N], size)
	for i := range p {
		p[i] = N(i)
	}
	return p
}

// Least returns the least number in the group of n.
func (p Partition[N]) Least(n N) N {
	for p[n] != n {
		p[n] = p[p[n]]
		n = p[n]
	}
	return n
}

// Join makes one group of those of a and b.
func (p Partition[N]) Join(a, b N) {
	a, b = p.Least(a), p.Least(b)
	p[max(a, b)] = min(a, b)
}

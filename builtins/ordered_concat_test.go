package builtins_test

import (
	"testing"

	"github.com/sparql2dl/sparql2dl/builtins"
)

func TestOrderedConcatenationAndNewerTerms(t *testing.T) {
	const ranked = `"c", 1,  "a", 3,  "b", 2.0,  "a", 2,  "c", 4`
	for _, c := range []struct{ atom, cells, want string }{
		{`&group_concat[{X, K : p(X, K)}, "", asc](R)`, ranked, `("cabac")`},
		{`&group_concat[{X, K : p(X, K)}, "", desc](R)`, ranked, `("caabc")`},
		{`&group_concat_distinct[{X, K : p(X, K)}, "", asc](R)`, ranked, `("cab")`},
		{`&group_concat[{X, K, L : p(X, K, L)}, "-", asc, desc](R)`, `"x", 1, 1,  "y", 1, 2,  "z", null, 0`, `("z-y-x")`},
		{`&group_concat[{X : p(X)}](R)`, `"a", <<( :s :p :o )>>`, `(null)`},
		{`&max[{X : p(X)}](R)`, `"z", <<( :s :p 9 )>>, <<( :s :p 10 )>>, <<( :a :z 99 )>>`, `(<<( :s :p 10 )>>)`},
		{`&sum[{X : p(X)}](R)`, `"PT40M"^^xsd:dayTimeDuration, "PT50M"^^xsd:dayTimeDuration`, `("PT1H30M"^^xsd:dayTimeDuration)`},
		{`&avg[{X : p(X)}](R)`, `"P1Y"^^xsd:yearMonthDuration, "P2Y"^^xsd:yearMonthDuration`, `("P1Y6M"^^xsd:yearMonthDuration)`},
		{`&sum[{X : p(X)}](R)`, `"PT40M"^^xsd:dayTimeDuration, 1`, `(null)`},
	} {
		h := prepare(t, builtins.Options{}, c.atom)
		for range 2 { // the second call finds what the first left behind
			if got := h.selecting(h.intern(parseTerms(t, c.cells)...)).run(t.Context()); got != c.want {
				t.Errorf("%s over %s gives %s, want %s", c.atom, c.cells, got, c.want)
			}
		}
	}
}

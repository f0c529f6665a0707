package entailment_test

import (
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

func TestSkipTrivial(t *testing.T) {
	const oak = ":Oak rdfs:subClassOf :Tree . :a a :Oak . "
	const stated = "Oak subClassOf Tree, a type Oak"
	for name, c := range map[string]struct {
		regime     sparql2dl.Entailment
		data, want string
	}{
		"rdfs":             {"rdfs", oak, stated + ", a type Tree"},
		"owl-direct":       {"owl-direct", oak, stated + ", a type Tree"},
		"no regime":        {"simple", oak, stated},
		"named graph":      {"d", ":g { " + oak + "}", "Oak subClassOf Tree g, a type Oak g, a type Tree g"},
		"stated triples":   {"rdfs", ":a a rdfs:Resource, [] .", "a type Resource, a type _"},
		"blank individual": {"owl-rl", ":p rdfs:range :Tree . :a :p [] .", "_ type Tree, a p _, p range Tree"},
		"equal names":      {"owl-rl", ":a owl:sameAs :b .", "a sameAs b, b sameAs a"},
		"empty class": {
			"owl-rl", ":A rdfs:subClassOf :B . :B rdfs:subClassOf owl:Nothing .", "A subClassOf B, A subClassOf Nothing, B subClassOf Nothing",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			opts := under(c.regime, c.data)
			opts.SkipTrivial = true
			expect(t, opts, "", c.want)
		})
	}
}

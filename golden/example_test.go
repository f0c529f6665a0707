package golden_test

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/golden"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func ExampleRun() {
	opts := golden.Options{Match: regexp.MustCompile("contacts")}
	for outcome := range golden.Run(context.Background(), opts, "../examples") {
		fmt.Println(outcome.Name, outcome.Status)
	}
	// Output:
	// ../examples/contacts/as-foaf.rq passed
	// ../examples/contacts/as-vcard.rq passed
}

// Every case below testdata becomes a subtest, and may call the plugin.
func ExampleTest() {
	trim := func(args []rdf.Term) (rdf.Term, error) { return rdf.String(strings.TrimSpace(args[0].Value())), nil }

	_ = func(t *testing.T) { // TestMappings, say
		golden.Test(t, golden.Options{
			Update:   *update, // var update = flag.Bool("update", false, "rewrite the golden files")
			Defaults: sparql2dl.Options{Functions: map[string]sparql2dl.Function{"http://example.org/trim": trim}},
		}, "testdata")
	}
}

package golden_test

import (
	"os"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/golden"
)

const kilns = `
-- kilns.ttl --
PREFIX : <urn:x:>
:east :heats :bowl . :west :heats :vase .
-- fired.rq --
PREFIX : <urn:x:>
CONSTRUCT { ?pot :firedIn ?kiln } WHERE { ?kiln :heats ?pot BIND (:glaze(?pot) AS ?glaze) }
-- pots.rq --
# sparql2dl: -d kilns.ttl --rules fired.rq
PREFIX : <urn:x:>
SELECT ?pot { ?pot :firedIn :east }
-- broken.rq --
# sparql2dl: -d kilns.ttl
SELECT ?pot { ?pot no:prefix 1 }
`

// recorded enters a folder of cases whose files are up to date.
func recorded(t *testing.T) {
	t.Helper()
	enter(t, kilns)
	expect(t, transcript(t, golden.Options{Update: true}, "."), "wrote pots.hex", "wrote pots.warnings", "wrote broken.error")
}

func edit(t *testing.T, path, old, replacement string) {
	t.Helper()
	expect(t, read(t, path), old)
	write(t, path, strings.ReplaceAll(read(t, path), old, replacement))
}

// asOlder makes the files those of a release with other words and another translation.
func asOlder(t *testing.T) {
	t.Helper()
	edit(t, "pots.hex", "% golden format 2\n", "")
	edit(t, "pots.hex", "result", "answer")
	edit(t, "broken.error", "# golden format 2\n", "")
	edit(t, "broken.error", "is not declared", "is unknown")
	if err := os.Remove("pots.warnings"); err != nil {
		t.Fatal(err)
	}
}

func TestCommentsAboveRulesFailNoCase(t *testing.T) {
	recorded(t)
	for _, path := range []string{"fired.rq", "pots.rq", "broken.rq"} {
		write(t, path, strings.Repeat("# a remark\n", 9)+read(t, path))
	}
	if got := transcript(t, golden.Options{}, "."); got != "passed broken.rq\npassed pots.rq\n" {
		t.Errorf("got\n%s", got)
	}
	expect(t, transcript(t, golden.Options{Update: true}, "."), "changed pots.hex")
	expect(t, read(t, "pots.hex"), "fired.rq:11:")
}

func TestOlderFilesPassWithANote(t *testing.T) {
	recorded(t)
	asOlder(t)
	const note = "an older release wrote its files; --update rewrites them\n"
	expect(t, transcript(t, golden.Options{}, "."), "passed broken.rq\n"+note, "passed pots.rq\n"+note)

	expect(t, transcript(t, golden.Options{Update: true}, "."), "changed pots.hex", "changed broken.error")
	edit(t, "pots.hex", "result", "answer")
	expect(t, transcript(t, golden.Options{}, "."), "failed pots.rq\npots.hex differs")
}

func TestOlderFilesStillFail(t *testing.T) {
	for name, c := range map[string]struct{ path, old, replacement, want string }{
		"another result":        {"kilns.ttl", ":west", ":east", "failed pots.rq\npots.result: 0 missing (-), 1 extra"},
		"a program gone astray": {"pots.hex", ":east", ":west", "pots.hex no longer solves to the result"},
		"a broken program":      {"pots.hex", ":-", ":--", "pots.hex no longer solves to the result"},
		"a new error":           {"pots.rq", "SELECT", "SELEKT", "failed pots.rq\nunexpected error"},
		"an error that is gone": {"broken.rq", "no:prefix", "<urn:x:p>", "broken.error expects what no longer happens"},
		"an error elsewhere":    {"broken.rq", "kilns.ttl", "absent.ttl", "failed broken.rq\nbroken.error differs"},
	} {
		t.Run(name, func(t *testing.T) {
			recorded(t)
			asOlder(t)
			edit(t, c.path, c.old, c.replacement)
			expect(t, transcript(t, golden.Options{}, "."), c.want)
		})
	}
}

func TestNewerFilesAreRefused(t *testing.T) {
	recorded(t)
	edit(t, "pots.hex", "format 2", "format 99")
	for _, update := range []bool{false, true} {
		expect(t, transcript(t, golden.Options{Update: update}, "."), "failed pots.rq\npots.hex has golden format 99")
	}
}

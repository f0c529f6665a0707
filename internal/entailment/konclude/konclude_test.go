package konclude

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// standIn returns a reasoner that runs a shell script, and checks in the end that
// no temporary file is left.
func standIn(t *testing.T, script string) *Reasoner {
	t.Helper()
	path, temporary := filepath.Join(t.TempDir(), "Konclude"), t.TempDir()
	if err := os.WriteFile(path, []byte("#!"+testenv.Peer(t, "sh")+"\n"+script+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TMPDIR", temporary)
	t.Cleanup(func() {
		if left, _ := os.ReadDir(temporary); len(left) > 0 {
			t.Errorf("left behind: %v", left)
		}
	})
	return &Reasoner{Path: path, Timeout: time.Minute}
}

func oneQuestion() Task {
	return Task{Individuals: []rdf.Term{rdf.IRI("urn:jay")}, Classes: []*owl.Expr{owl.Leaf(owl.Class, rdf.IRI("urn:Bird"))}}
}

func TestFailures(t *testing.T) {
	for name, c := range map[string]struct{ script, want string }{
		"an error with status 0": {`echo '{error} 0 >> All parsers failed'`, "All parsers failed"},
		"a crash":                {"exit 9", "exit status 9"},
		"no answer":              {"true", "without an answer"},
		"half an answer":         {`echo '<Ontology><ClassAssertion>' > "$7"`, "cannot read the answer"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := standIn(t, c.script).Members(t.Context(), oneQuestion()); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want an error with %q", err, c.want)
			}
		})
	}
}

func TestLauncherOfTheDownload(t *testing.T) {
	binary, sh := testenv.Peer(t, "Konclude"), testenv.Peer(t, "sh")
	for _, folderOfBinary := range []string{"Binaries", "bin"} {
		download, onPath := t.TempDir(), t.TempDir()
		launcher := filepath.Join(download, "Konclude")
		err := errors.Join(
			os.WriteFile(launcher, []byte("#!"+sh+"\n./"+folderOfBinary+"/Konclude $*\n"), 0o700),
			os.Mkdir(filepath.Join(download, folderOfBinary), 0o700),
			os.Symlink(binary, filepath.Join(download, folderOfBinary, "Konclude")),
			os.Symlink(launcher, filepath.Join(onPath, "Konclude")),
		)
		if err != nil {
			t.Fatal(err)
		}
		t.Setenv("PATH", onPath)
		if err := Find().Check(t.Context(), nil); err != nil {
			t.Errorf("with the binary in %s: %v", folderOfBinary, err)
		}
	}
}

func TestHangingProcessIsKilled(t *testing.T) {
	r := standIn(t, "exec sleep 600")
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(50*time.Millisecond, cancel)
	if _, err := r.Members(ctx, oneQuestion()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
	r.Timeout = 50 * time.Millisecond
	if _, err := r.Members(t.Context(), oneQuestion()); err == nil || !strings.Contains(err.Error(), "no answer from Konclude in 50ms") {
		t.Errorf("got %v after the time-out", err)
	}
}

func TestDisputeIsSettledByConsistency(t *testing.T) {
	const ways = `case $1 in
realization) echo '<O><ClassAssertion><C IRI="urn:e:1"/><I IRI="urn:e:0"/></ClassAssertion></O>' > "$7" ;;
*) echo '<O/>' > "$7" ;;
esac
`
	for verdict, want := range map[string]int{"consistent": 0, "inconsistent": 1} {
		r := standIn(t, ways+`[ $1 != consistency ] || echo "{info} 0 >> Ontology 'o' is `+verdict+`."`)
		if pairs, err := r.Members(t.Context(), oneQuestion()); err != nil || len(pairs) != want {
			t.Errorf("with a denial that is %s: got %v and the error %v", verdict, pairs, err)
		}
	}
}

func TestUsersTextStaysOut(t *testing.T) {
	name := rdf.IRI("urn:x>)Import(<urn:y")
	assertion := owl.New(owl.PropertyAssertion, &owl.Expr{Op: owl.Property, Data: true, Term: name},
		owl.Leaf(owl.Individual, name), owl.Leaf(owl.Individual, rdf.Literal(`")Import(`, name.Value())))
	if text := write(Task{Axioms: []*owl.Expr{assertion}}, false).text.String(); strings.Contains(text, "Import") {
		t.Errorf("the file has the user's text:\n%s", text)
	}
}

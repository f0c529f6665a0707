//go:build conformance && unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/testing/clustertest"
)

// A clusterJob is a run of the command, and what it printed.
type clusterJob struct {
	*exec.Cmd
	stdout, stderr strings.Builder
}

func newClusterJob(args ...string) *clusterJob {
	j := &clusterJob{Cmd: exec.Command("sparql2dl", args...)}
	j.Stdout, j.Stderr = &j.stdout, &j.stderr
	return j
}

func (j *clusterJob) outcome() string {
	return fmt.Sprintf("status %d\n%s%s", j.ProcessState.ExitCode(), &j.stderr, &j.stdout)
}

func (j *clusterJob) expectFailure(t *testing.T, message string) {
	t.Helper()
	if j.ProcessState.ExitCode() != exitFailure || j.stdout.Len() > 0 || !strings.Contains(j.stderr.String(), message) {
		t.Errorf("want status 1, no output and %q; got %.600s", message, j.outcome())
	}
}

const orchard = `@prefix : <http://orchard.example/> .
:north { :alder :height 12, 12.0, "012"^^<http://www.w3.org/2001/XMLSchema#integer> ; :label "it's \"tall\"\n\\\t\u0000é"@en . }
:empty { }
:alder :shades :birch . :birch :shades :alder, _:seedling . :cedar :shades :damson . _:seedling :near [ :near :cedar ] .
CONSTRUCT { ?t a :Thriving } WHERE { ?t :shades ?u FILTER NOT EXISTS { ?u a :Thriving . ?u :shades ?t } }
CONSTRUCT { ?t :tag [ :of ?u ] } WHERE { ?t :shades ?u }
`

func TestClusterPrintsTheSameBytes(t *testing.T) {
	url, folder := clustertest.URL(t), t.TempDir()
	var trees strings.Builder // more than the dictionary's cache, a batch or a sorted run holds
	for i := range 120_000 {
		fmt.Fprintf(&trees, "_:t%d <http://orchard.example/note> \"%0120d\" .\n", i/2, i*7919%100_003)
	}
	for name, text := range map[string]string{
		"orchard.trig": orchard, "trees.nt": trees.String(),
		"rare.ttl": "<x:a> <x:size> 01 ; <http://www.w3.org/1999/02/22-rdf-syntax-ns#_7> <x:b> .",
		"ill.ttl":  `<x:a> <x:size> "big"^^<http://www.w3.org/2001/XMLSchema#integer> .`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	query := func(text string, more ...string) []string { return append([]string{"query", "-e", text}, more...) }
	for _, args := range [][]string{
		{"materialize", "-d", "orchard.trig", "-f", "trig"},
		{"materialize", "-d", "orchard.trig", "--undefined"},
		{"materialize", "-d", "-", "--input-format", "trig", "--inferred"},
		{"materialize", "-d", "trees.nt"},
		query("SELECT DISTINCT ?t { ?t ?p ?n FILTER(STRENDS(?n, '7')) } ORDER BY DESC(?n) OFFSET 5", "-d", "trees.nt"),
		query("SELECT (MAX(?n) AS ?m) (COUNT(DISTINCT ?n) AS ?c) { ?t ?p ?n }", "-d", "trees.nt"),
		query("SELECT ?g ?o { GRAPH ?g { OPTIONAL { ?s ?p ?o } } } ORDER BY DESC(?o) LIMIT 4", "-d", "orchard.trig", "-f", "json"),
		query("SELECT ?p { ?s ?p ?o } LIMIT 0", "-d", "orchard.trig"),
		query("SELECT ?s { ?s <x:size> 1 }", "-d", "rare.ttl", "--entailment", "owl-rl"),
		query("SELECT ?o { <x:a> <http://www.w3.org/2000/01/rdf-schema#member> ?o }", "-d", "rare.ttl", "--entailment", "rdfs"),
		query("ASK { <x:a> <x:size> <x:b> }", "-d", "ill.ttl", "--entailment", "owl-rl"),
		query("SELECT * {}"),
		query("ASK { ?s ?p 404 }", "-d", "orchard.trig"),
		{"solve", "-e", "lit :- not dark. dark :- not lit. pair(1, null). pair(X, X) :- pair(X, _). one."},
		{"solve", "-e", "age(b, 3). age(a, 3). age(a, 4).\n:- age(X, N), N < 4."},
		{"solve", "-e", `t("x", <x:p>, 1). t(<x:s>, <x:p>, 1). #construct t(S, P, O).`},
	} {
		var outcomes []string
		for _, engine := range [][]string{nil, {"--engine", url}} {
			j := newClusterJob(append(args, engine...)...)
			j.Dir, j.Stdin = folder, strings.NewReader(orchard)
			_ = j.Run() // the status is compared
			outcomes = append(outcomes, j.outcome())
		}
		if strings.HasPrefix(outcomes[0], "status 2") || outcomes[0] != outcomes[1] {
			t.Errorf("%q: %.200s\n%.2000s", args, outcomes[0], cmp.Diff(outcomes[0], outcomes[1]))
		}
	}
}

// startLongJob returns once a run of a million rounds is under way.
func startLongJob(t *testing.T, shards *clustertest.Shards) *clusterJob {
	const program = "n(0). n(Y) :- n(X), X < 1000000, Y = X + 1."
	j := newClusterJob("solve", "-e", program, "--engine", shards.URL+"&rounds=2000000")
	if err := j.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = j.Process.Kill() })
	for deadline := time.Now().Add(time.Minute); shards.Ask(1, "SELECT count() FROM system.parts WHERE table LIKE 'sparql2dl%'") == "0"; {
		if time.Sleep(10 * time.Millisecond); time.Now().After(deadline) {
			t.Fatal("no row reached the second shard")
		}
	}
	return j
}

func TestClusterFailsWhenAShardIsLost(t *testing.T) {
	shards := clustertest.Start(t)
	j := startLongJob(t, shards)
	shards.Kill(1)
	_ = j.Wait()
	j.expectFailure(t, "may be left at")
	if tables := shards.Ask(0, "SHOW TABLES"); tables != "" {
		t.Errorf("left on the other shard: %s", tables)
	}
}

func TestClusterDropsItsTablesAndNoOthers(t *testing.T) {
	t.Setenv(cluster.PasswordVariable, "hunter2 <&>")
	shards := clustertest.Start(t)
	for shard := range 2 {
		shards.Ask(shard, "CREATE TABLE sparql2dl_mine (n UInt8) ENGINE = Memory")
	}
	run := func(password string, args ...string) *clusterJob {
		j := newClusterJob(append(args, "--engine", shards.URL)...)
		j.Env = append(os.Environ(), cluster.PasswordVariable+"="+password)
		_ = j.Run()
		return j
	}
	if j := run("hunter2 <&>", "solve", "-e", "p(1). q(X) :- p(X)."); j.outcome() != "status 0\np(1).\nq(1).\n" {
		t.Error(j.outcome())
	}
	refused := run("hunter3", "solve", "-e", "p(1).")
	if refused.expectFailure(t, cluster.PasswordVariable); strings.Contains(refused.outcome(), "hunter") {
		t.Error(refused.outcome())
	}
	const endless = "n(0). n(Y) :- n(X), Y = X + 1."
	run("hunter2 <&>", "solve", "-e", endless, "--max-facts", "4").expectFailure(t, "more than 4 facts")
	run("hunter2 <&>", "solve", "-e", endless, "--timeout", "300ms").expectFailure(t, "--timeout")
	j := startLongJob(t, shards)
	if err := j.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	_ = j.Wait()
	j.expectFailure(t, "interrupted")
	for shard := range 2 {
		if tables := shards.Ask(shard, "SHOW TABLES"); tables != "sparql2dl_mine" {
			t.Errorf("shard %d has %q", shard, tables)
		}
	}
}

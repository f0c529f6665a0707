package datalogtest

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

// RunPeer runs another engine on a file that holds text, and returns the words
// that it prints. Any complaint of the engine ends the test.
func RunPeer(t *testing.T, text, command string, args ...string) []string {
	t.Helper()
	const clingoFinished = 30
	if strings.HasSuffix(command, "swipl") { // on a busy machine, its collector's thread can outlive halt and be complained of
		text = ":- set_prolog_gc_thread(false).\n" + text
	}
	stdout, stderr, status := testenv.RunPeer(t, "programs.pl", text, command, args...)
	if status != 0 && status != clingoFinished || stderr != "" {
		t.Fatalf("%s: exit status %d\n%s", command, status, stderr)
	}
	return strings.Fields(stdout)
}

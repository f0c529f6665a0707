package datalogtest

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// RunPeer runs another engine on a file that holds text, and returns the words
// that it prints. Any complaint of the engine ends the test.
func RunPeer(t *testing.T, text, command string, args ...string) []string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "programs.pl")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var stderr bytes.Buffer
	peer := exec.CommandContext(t.Context(), command, append(args, path)...)
	peer.Stderr = &stderr
	out, err := peer.Output()
	const clingoFinished = 30
	if err != nil && peer.ProcessState.ExitCode() != clingoFinished || stderr.Len() > 0 {
		t.Fatalf("%s: %v\n%s", command, err, &stderr)
	}
	return strings.Fields(string(out))
}

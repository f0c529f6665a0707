// Package testenv finds what some tests need from outside the repository.
// Where it is missing they skip, except in CI, where they fail.
package testenv

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"
)

// Shared returns a path in the folder of public suites and data, which is
// $SPARQL2DL_SHARED or else ../shared beside the module.
func Shared(t testing.TB, elements ...string) string {
	t.Helper()
	folder := os.Getenv("SPARQL2DL_SHARED")
	if folder == "" {
		folder = filepath.Join(ModuleRoot(t), "..", "shared")
	}
	path := filepath.Join(append([]string{folder}, elements...)...)
	if _, err := os.Stat(path); err != nil {
		Missing(t, path+" (set SPARQL2DL_SHARED to the folder of public suites)")
	}
	return path
}

// Peer returns the path of another engine's executable.
func Peer(t testing.TB, command string) string {
	t.Helper()
	path, err := exec.LookPath(command)
	if err != nil {
		Missing(t, command+" on PATH")
	}
	return path
}

// RunPeer runs another engine on a file of that name and text, which comes after
// the other arguments. Since clingo's status is its verdict, only an end by a
// signal or by the clock fails the test.
func RunPeer(t testing.TB, file, text, command string, args ...string) (stdout, stderr string, status int) {
	t.Helper()
	path := filepath.Join(t.TempDir(), file)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	var out, errOut strings.Builder
	peer := exec.CommandContext(ctx, Peer(t, command), append(args, path)...)
	peer.Stdout, peer.Stderr = &out, &errOut
	if err := peer.Run(); peer.ProcessState == nil || !peer.ProcessState.Exited() {
		t.Fatalf("%s: %v\n%s\nfor\n%.10000s", command, err, &errOut, text)
	}
	return out.String(), errOut.String(), peer.ProcessState.ExitCode()
}

// SkipUnderRace skips a test that counts allocations, to which the race detector adds its own.
func SkipUnderRace(t testing.TB) {
	t.Helper()
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector allocates")
	}
}

// Missing ends a test that cannot run without what is named.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// ModuleRoot returns the folder that holds go.mod.
func ModuleRoot(t testing.TB) string {
	t.Helper()
	folder, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			return folder
		}
		if folder == filepath.Dir(folder) {
			t.Fatal("no go.mod above the working directory")
		}
		folder = filepath.Dir(folder)
	}
}

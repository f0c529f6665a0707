// Package testenv finds what some tests need from outside the repository.
// Where it is missing they skip, except in CI, where they fail.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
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

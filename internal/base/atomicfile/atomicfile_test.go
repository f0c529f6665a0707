package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writing(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantOnly checks that a file holds a text, and is alone in its folder.
func wantOnly(t *testing.T, path, text string) {
	t.Helper()
	content, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 || string(content) != text {
		t.Errorf("the folder has %v, and the file %q; want only %q", entries, content, text)
	}
}

func TestUnfinishedWriteChangesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, Write(t.Context(), path, writing("old")))
	must(t, Check(path))
	err := Write(t.Context(), path, func(w io.Writer) error { return errors.Join(writing("half")(w), io.ErrShortWrite) })
	if !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	err = Write(ctx, path, func(w io.Writer) error {
		defer cancel()
		return writing("whole")(w)
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	wantOnly(t, path, "old")
}

func TestLinksAndPermissionsStay(t *testing.T) {
	path, link := filepath.Join(t.TempDir(), "out"), filepath.Join(t.TempDir(), "link")
	relative, err := filepath.Rel(filepath.Dir(link), path)
	must(t, err)
	if err := os.Symlink(relative, link); err != nil {
		t.Skip(err)
	}
	must(t, Write(t.Context(), link, writing("first")))
	wantOnly(t, path, "first")
	must(t, os.Chmod(path, 0o600))
	before, err := os.Stat(path)
	must(t, err)
	must(t, Write(t.Context(), link, writing("second")))
	wantOnly(t, path, "second")
	if after, err := os.Stat(path); err != nil || after.Mode() != before.Mode() {
		t.Errorf("got %v, %v; want the mode %v", after, err, before.Mode())
	}
}

func TestCheck(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{folder: "it is a folder", filepath.Join(folder, "none", "out"): "none does not exist"} {
		if err := Check(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}

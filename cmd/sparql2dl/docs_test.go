package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

var (
	codeBlock   = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	fileComment = regexp.MustCompile(`^[#%] file: (\S+)\n`)
	prompt      = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n`)
	link        = regexp.MustCompile(`\]\(([^)#:]+)(?:#[^)]*)?\)`)
)

func pages(t *testing.T, root string) []string {
	t.Helper()
	var all []string
	for _, pattern := range []string{"*.md", "docs/*.md", "examples/*.md", "bench/*.md"} {
		matches, err := filepath.Glob(filepath.Join(root, pattern))
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, matches...)
	}
	return all
}

// TestDocs runs the console blocks of each page in a folder that has the
// examples, and every earlier block that starts with a "file: NAME" comment.
// The lines after a command are its stdout and then its stderr; "..." stands
// for any lines. With -update, output that has no "..." is rewritten.
func TestDocs(t *testing.T) {
	testenv.Peer(t, "sh")
	root := testenv.ModuleRoot(t)
	for _, page := range pages(t, root) {
		t.Run(strings.TrimPrefix(page, root), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			folder := t.TempDir()
			if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(filepath.Join(root, "examples"))); err != nil {
				t.Fatal(err)
			}
			updated := codeBlock.ReplaceAllStringFunc(string(text), func(block string) string {
				parts := codeBlock.FindStringSubmatch(block)
				if name := fileComment.FindStringSubmatch(parts[2]); name != nil {
					writeFile(t, filepath.Join(folder, name[1]), parts[2])
				}
				if parts[1] != "console" {
					return block
				}
				return "```console\n" + runSession(t, folder, parts[2]) + "```"
			})
			if *update && updated != string(text) {
				writeFile(t, page, updated)
			}
		})
	}
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// runSession checks the commands of a console block, and returns the block as it should be.
func runSession(t *testing.T, folder, session string) string {
	t.Helper()
	var actual strings.Builder
	shown := prompt.Split(session, -1)[1:]
	for i, command := range prompt.FindAllStringSubmatch(session, -1) {
		var stdout, stderr bytes.Buffer
		shell := exec.Command("sh", "-c", strings.Replace(command[1], "go run ./cmd/sparql2dl", "sparql2dl", 1))
		shell.Dir, shell.Stdout, shell.Stderr = folder, &stdout, &stderr
		_ = shell.Run() // some examples show an error
		got := stdout.String() + stderr.String()
		switch elided := strings.Contains("\n"+shown[i], "\n...\n"); {
		case matchesShown(shown[i], got):
			got = shown[i]
		case elided || !*update:
			t.Errorf("$ %s\ngot:\n%s\nthe page shows:\n%s", command[1], got, shown[i])
			got = shown[i]
		}
		fmt.Fprint(&actual, command[0], got)
	}
	return actual.String()
}

func matchesShown(shown, got string) bool {
	var pattern strings.Builder
	for line := range strings.Lines(shown) {
		if line == "...\n" {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			pattern.WriteString(regexp.QuoteMeta(strings.TrimRight(line, " \t\r\n")) + `[ \t\r]*\n`)
		}
	}
	return regexp.MustCompile(`\A` + pattern.String() + `\z`).MatchString(got)
}

func TestDocsLinkToFilesThatExist(t *testing.T) {
	for _, page := range pages(t, testenv.ModuleRoot(t)) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		prose := regexp.MustCompile("`[^`\n]*`").ReplaceAllString(codeBlock.ReplaceAllString(string(text), ""), "")
		for _, target := range link.FindAllStringSubmatch(prose, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), target[1])); err != nil {
				t.Errorf("%s links to %s, which does not exist", filepath.Base(page), target[1])
			}
		}
	}
}

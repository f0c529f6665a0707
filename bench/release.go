package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// firstRelease is the revision that the second set of targets refers to.
const firstRelease = "04a10b3"

// releaseContestants returns an earlier sparql2dl, on the job itself and only reading its data.
func releaseContestants(binary string) []contestant {
	job := func(w workload) []string {
		return only(targetOf(w.name).isForRelease(), slices.Concat([]string{binary}, w.args)...)
	}
	reading := func(w workload) []string {
		data, _ := w.data()
		return only(targetOf(w.name).peer == read, binary, "query", "-e", "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", "-d", data)
	}
	return []contestant{{name: release, answer: rowsOf, command: job}, {name: read, command: reading}}
}

// releaseExecutable returns the absolute path of the named program, or else of a build of the named revision.
func releaseExecutable(ctx context.Context, name, scratch string) (string, error) {
	if path, err := exec.LookPath(name); err == nil {
		return filepath.Abs(path)
	}
	folder := filepath.Join(scratch, "release")
	if err := os.Mkdir(folder, 0o777); err != nil {
		return "", err
	}
	archive, path := filepath.Join(folder, "source.tar"), filepath.Join(folder, "sparql2dl.exe")
	for _, words := range [][]string{
		{"git", "archive", "-o", archive, name},
		{"tar", "-xf", archive, "-C", folder},
		{"go", "build", "-C", folder, "-o", path, "./cmd/sparql2dl"},
	} {
		if output, err := exec.CommandContext(ctx, words[0], words[1:]...).CombinedOutput(); err != nil {
			return "", fmt.Errorf("%s is neither a program nor a revision that builds: %s: %w\n%s", name, words[0], err, output)
		}
	}
	return path, nil
}

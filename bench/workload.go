package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// The files of a workload's folder. Only the first must be there.
const (
	argsFile   = "args"
	answerFile = "answer"
	clingoFile = "clingo.lp"
	prologFile = "swipl.pl"
)

// A workload is a job that is run from its own folder.
type workload struct {
	name, folder string
	args         []string
	answer       string // if it is known beforehand
}

// readWorkloads reads the named workloads of a folder or, without names, all.
func readWorkloads(folder string, names []string) ([]workload, error) {
	if len(names) == 0 {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if exists(filepath.Join(folder, entry.Name(), argsFile)) {
				names = append(names, entry.Name())
			}
		}
		known := targetNames()
		slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(slices.Index(known, a), slices.Index(known, b)) })
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("no folder in %s has a file named %s", folder, argsFile)
	}
	var workloads []workload
	for _, name := range names {
		w := workload{name: name, folder: filepath.Join(folder, name)}
		args, err := os.ReadFile(filepath.Join(w.folder, argsFile))
		if err != nil {
			return nil, err
		}
		answer, _ := os.ReadFile(filepath.Join(w.folder, answerFile))
		w.args, w.answer = strings.Fields(string(args)), strings.TrimSpace(string(answer))
		workloads = append(workloads, w)
	}
	return workloads, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (w workload) has(file string) bool { return exists(filepath.Join(w.folder, file)) }

// data returns the first data file, if that is N-Triples.
func (w workload) data() (string, bool) {
	at := slices.Index(w.args, "-d") + 1
	if at == 0 || at == len(w.args) {
		return "", false
	}
	return w.args[at], filepath.Ext(w.args[at]) == ".nt"
}

// isPlainQuery reports whether any SPARQL engine could do the job.
func (w workload) isPlainQuery() bool {
	data, ok := w.data()
	return ok && slices.Equal(w.args, []string{"query", w.args[1], "-d", data, "-f", "tsv"})
}

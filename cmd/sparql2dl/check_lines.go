package main

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/flags"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
)

// checkByFlagLines checks each query whose flag line names data or rules against
// those, and all other files together.
func checkByFlagLines(ctx context.Context, sources []sparql2dl.Source, options sparql2dl.Options) error {
	options.Warn = onceEach(options.Warn) // queries may share their data
	var errs []error
	var others []sparql2dl.Source
	isChecked := map[string]bool{} // by absolute path
	for _, s := range listFolders(sources) {
		path, isFile := s.Path()
		if !isFile || !strings.EqualFold(filepath.Ext(path), ".rq") {
			others = append(others, s)
			continue
		}
		line, err := flags.ReadLine(path, options)
		if !line.IsPresent {
			others = append(others, s)
			continue
		}
		own := fromWorkingFolder(line.Options, filepath.Dir(path))
		own.AllowRemote, own.Endpoints = options.AllowRemote, options.Endpoints // a file grants itself nothing
		for _, input := range flags.Sources(own) {
			isChecked[absolute(input)] = true
		}
		if err == nil {
			err = sparql2dl.Check(ctx, []sparql2dl.Source{s.AsQuery()}, own)
		}
		errs = append(errs, err)
	}
	if len(errs) == 0 {
		return sparql2dl.Check(ctx, sources, options)
	}
	others = slices.DeleteFunc(others, func(s sparql2dl.Source) bool { return isChecked[absolute(s)] })
	if len(others) > 0 {
		errs = append(errs, sparql2dl.Check(ctx, others, options))
	}
	return errors.Join(distinctErrors(errs)...)
}

// listFolders puts the files of each folder in its place. What cannot be listed stays, to be reported.
func listFolders(sources []sparql2dl.Source) (files []sparql2dl.Source) {
	for _, s := range sources {
		path, _ := s.Path()
		paths, err := input.ExpandAll(path)
		if path == "" || err != nil || slices.Equal(paths, []string{path}) {
			files = append(files, s)
			continue
		}
		for _, below := range paths {
			files = append(files, sparql2dl.File(below))
		}
	}
	return files
}

// fromWorkingFolder respells the paths of a flag line, which start at the query's
// folder, so that messages name files as the user can find them.
func fromWorkingFolder(options sparql2dl.Options, folder string) sparql2dl.Options {
	respell := func(path string) string {
		if filepath.IsAbs(path) || remote.IsURL(path) {
			return path
		}
		return filepath.Join(folder, path)
	}
	respellSource := func(s *sparql2dl.Source) {
		path, _ := s.Path()
		*s = sparql2dl.File(respell(path))
	}
	for _, sources := range [][]sparql2dl.Source{options.Data, options.Rules, options.Shapes} {
		for i := range sources {
			respellSource(&sources[i])
		}
	}
	for i := range options.Named {
		respellSource(&options.Named[i].Source)
	}
	for name, path := range options.Contexts {
		options.Contexts[name] = respell(path)
	}
	options.Dir = ""
	return options
}

func absolute(s sparql2dl.Source) string {
	path, _ := s.Path()
	if resolved, err := filepath.Abs(path); err == nil {
		return resolved
	}
	return path
}

func onceEach(warn func(*sparql2dl.Diagnostic)) func(*sparql2dl.Diagnostic) {
	seen := map[string]bool{}
	return func(d *sparql2dl.Diagnostic) {
		if !seen[d.Error()] {
			seen[d.Error()] = true
			warn(d)
		}
	}
}

func distinctErrors(errs []error) []error {
	seen := map[string]bool{}
	return slices.DeleteFunc(errs, func(err error) bool {
		if err == nil || seen[err.Error()] {
			return true
		}
		seen[err.Error()] = true
		return false
	})
}

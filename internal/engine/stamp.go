package engine

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
)

// Stamp describes d's files as they were when it was loaded.
func (d *Dataset) Stamp() string { return d.stamp }

// CurrentStamp describes d's files as they are now. It differs from an earlier
// stamp if one was changed or removed, or added to a folder.
func (d *Dataset) CurrentStamp() string { return d.base.stampInputs() + d.base.stampLocated() }

func (e *Engine) stampInputs() string {
	inputs := slices.Concat(e.config.Data, e.config.Rules)
	for _, named := range e.config.Named {
		inputs = append(inputs, named.Input)
	}
	locations := slices.Sorted(maps.Values(e.config.Contexts))
	for _, in := range inputs {
		locations = append(locations, in.Name)
	}
	return e.stampOf(locations)
}

func (e *Engine) stampLocated() string { return e.stampOf(slices.Sorted(maps.Values(e.located))) }

func (e *Engine) stampOf(locations []string) string {
	var stamp strings.Builder
	for _, location := range locations {
		if !e.isFile(location) {
			continue
		}
		paths, _ := input.Expand(e.path(location)) // what cannot be listed is left out, which shows
		for _, path := range paths {
			if file, err := os.Stat(path); err == nil {
				fmt.Fprintln(&stamp, path, file.Size(), file.ModTime().UnixNano(), file.Mode())
			}
		}
	}
	return stamp.String()
}

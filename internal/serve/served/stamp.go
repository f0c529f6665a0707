package served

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
func (d *Dataset) CurrentStamp() string { return d.stampInputs() + d.stampLocated() }

func (d *Dataset) stampInputs() string {
	locations := slices.Sorted(maps.Values(d.config.Contexts))
	for _, in := range d.config.All() {
		locations = append(locations, in.Name)
	}
	return d.stampOf(locations)
}

func (d *Dataset) stampLocated() string { return d.stampOf(slices.Sorted(maps.Values(d.base.Located))) }

func (d *Dataset) stampOf(locations []string) string {
	var stamp strings.Builder
	for _, location := range locations {
		if !d.base.IsFile(location) {
			continue
		}
		paths, _ := input.ExpandAll(d.base.Path(location)) // what cannot be listed is left out, which shows
		for _, path := range paths {
			if file, err := os.Stat(path); err == nil {
				fmt.Fprintln(&stamp, path, file.Size(), file.ModTime().UnixNano(), file.Mode())
			}
		}
	}
	return stamp.String()
}

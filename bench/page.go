package main

import (
	"os"
	"slices"
	"strings"
)

// updatePage puts new figures into the Markdown tables of a page.
func updatePage(path string, rows []row) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return os.WriteFile(path, []byte(withFigures(string(text), rows)), 0o666)
}

// withFigures replaces the figures in each line that starts with the name of a
// workload and has as many cells as its row, or one more for a description.
func withFigures(page string, rows []row) string {
	lines := strings.Split(page, "\n")
	for i, line := range lines {
		cells := strings.Split(strings.Trim(line, "|"), "|")
		for _, r := range rows {
			kept := len(cells) - len(r.cells)
			if strings.HasPrefix(line, "| `"+r.name+"` |") && (kept == 1 || kept == 2) {
				figures := " " + strings.Join(r.cells, " | ") + " "
				lines[i] = "|" + strings.Join(append(slices.Clip(cells[:kept]), figures), "|") + "|"
			}
		}
	}
	return strings.Join(lines, "\n")
}

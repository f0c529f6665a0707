package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
)

// At growthScale times the size, time and memory may grow mostGrowth times.
const (
	growthScale = 10
	mostGrowth  = 13
)

// measureGrowth runs those of the workloads that should scale at ten times the size, and returns their rows.
func (o options) measureGrowth(ctx context.Context, small []result, scratch string, log io.Writer) ([]row, error) {
	var rows []row
	g := generator{folder: filepath.Join(scratch, "larger"), scale: o.scale * growthScale}
	for _, r := range slices.DeleteFunc(slices.Clone(small), func(r result) bool { return !targetOf(r.name).scales }) {
		fmt.Fprintln(log, "measuring", r.name, "at ten times the size")
		if err := g.generate([]string{r.name}); err != nil {
			return nil, err
		}
		workloads, err := readWorkloads(g.folder, []string{r.name})
		if err != nil {
			return nil, err
		}
		large, err := o.measure(ctx, workloads[0], nil, filepath.Join(scratch, "output"))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r.name, err)
		}
		if err := checkAnswers([]result{large}); err != nil {
			return nil, err
		}
		rows = append(rows, growthRow(r.name, r.entries[0], large.entries[0]))
		if err := os.RemoveAll(workloads[0].folder); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

var growthColumns = []string{"time at 10 ×", "growth", "memory at 10 ×", "growth", "verdict"}

func growthRow(name string, small, large *entry) row {
	time, memory := float64(large.median())/float64(small.median()), float64(large.peak)/float64(max(1, small.peak))
	verdict := met
	if time > mostGrowth {
		verdict = missedTime
	} else if memory > mostGrowth {
		verdict = missedMemory
	}
	cells := []string{seconds(large.median()), fmt.Sprintf("%.1f", time), megabytes(large.peak), fmt.Sprintf("%.1f", memory), string(verdict)}
	return row{name, cells, verdict}
}

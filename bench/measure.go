package main

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"time"
)

// A result is what the contestants did on one workload. Our own entry is first.
type result struct {
	workload
	entries []*entry
}

// An entry is the runs of one contestant.
type entry struct {
	contestant
	times   []time.Duration
	spent   time.Duration
	peak    int64 // bytes of resident memory; 0 if the system does not tell
	outputs []output
}

// An output sums up what a run printed.
type output struct {
	answer string
	digest [sha256.Size]byte
}

func (e *entry) median() time.Duration {
	sorted := slices.Sorted(slices.Values(e.times))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// measure runs the contestants in turn, so that a drift of the machine hits all alike.
func (o options) measure(ctx context.Context, w workload, peers []contestant, outputPath string) (result, error) {
	r := result{workload: w}
	for _, c := range append([]contestant{o.ourselves()}, peers...) {
		if c.command(w) != nil {
			r.entries = append(r.entries, &entry{contestant: c})
		}
	}
	for round := range o.runs {
		for _, e := range r.entries {
			if round > 0 && e.spent >= o.patience {
				continue
			}
			if err := e.runOnce(ctx, w, outputPath); err != nil {
				return r, fmt.Errorf("%s: %w", e.name, err)
			}
		}
	}
	return r, nil
}

// runOnce times a whole process. It prints into a file, because reading a pipe
// would take a core from it.
func (e *entry) runOnce(ctx context.Context, w workload, outputPath string) error {
	if e.answer == nil {
		outputPath = os.DevNull
	}
	file, err := os.Create(outputPath)
	if err != nil {
		return err
	}
	defer file.Close()
	var complaints bytes.Buffer
	words := e.command(w)
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	command.Dir, command.Stdout, command.Stderr = w.folder, file, &complaints

	forgetOwnPeak()
	start := time.Now()
	err = command.Run()
	took := time.Since(start)
	if command.ProcessState.ExitCode() != e.success {
		return fmt.Errorf("%v\n%s", err, &complaints) //nolint:errorlint // it is nil where success is not 0
	}
	e.times, e.spent, e.peak = append(e.times, took), e.spent+took, max(e.peak, peakMemory(command.ProcessState))
	if e.answer == nil {
		return nil
	}
	return e.noteOutput(file)
}

// longOutput is the size from which the answer is just the number of lines.
const longOutput = 4 << 10

func (e *entry) noteOutput(file *os.File) error {
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	digest := sha256.New()
	var start []byte
	lines, count := bufio.NewScanner(io.TeeReader(file, digest)), 0
	for ; lines.Scan(); count++ {
		if len(start) < longOutput {
			start = append(append(start, lines.Bytes()...), '\n')
		}
	}
	printed := output{answer: e.answer(string(start)), digest: [sha256.Size]byte(digest.Sum(nil))}
	if len(start) >= longOutput {
		printed.answer = strconv.Itoa(count)
	}
	e.outputs = append(e.outputs, printed)
	return lines.Err()
}

// Command bench measures sparql2dl beside whichever other engines are installed.
//
//	go run ./bench [flags] [WORKLOAD...]
//
// A workload is a folder with the arguments for sparql2dl in a file named args,
// and perhaps the same job for the peers. generate.go writes such folders,
// contestants.go finds the engines that can do each, measure.go runs them in
// turn, and report.go holds the medians against targets.go. Machines differ and
// drift, so most targets are ratios to something measured in the same minute.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

type options struct {
	scale           float64
	runs, threads   int
	patience        time.Duration
	peers           []string
	binary, release string
	check, growth   bool
	update          string
	from, keep      string
	names           []string // of workloads; none means all
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, parseFlags(), os.Stdout, os.Stderr)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parseFlags() (o options) {
	flag.Float64Var(&o.scale, "scale", 1, "the size of the inputs; 1 is 2 million triples")
	flag.IntVar(&o.runs, "runs", 5, "the runs of each engine on each workload")
	flag.DurationVar(&o.patience, "patience", 3*time.Second, "repeat an engine's run only until it has taken this long in all")
	flag.IntVar(&o.threads, "threads", 0, "the threads of sparql2dl; 0 is one for each core")
	flag.StringVar(&o.binary, "binary", "", "the sparql2dl to measure, in place of building one")
	flag.StringVar(&o.release, "release", firstRelease, "the earlier sparql2dl to run beside it: a program, a git revision, or nothing")
	flag.BoolVar(&o.check, "check", false, "fail if a target is missed")
	flag.BoolVar(&o.growth, "growth", false, "measure again at ten times the size")
	flag.StringVar(&o.update, "update", "", "put the figures into the tables of these Markdown `files`, separated by commas")
	flag.StringVar(&o.from, "from", "", "measure the workloads in this `folder`, and generate none")
	flag.StringVar(&o.keep, "keep", "", "generate the workloads in this `folder`, and leave them there")
	peers := flag.String("peers", strings.Join(peerNames(), ","), "the peers to run, if they are installed")
	flag.Usage = func() {
		fmt.Fprintf(os.Stderr, "usage: go run ./bench [flags] [WORKLOAD...]\n\nworkloads: %s\n\n", strings.Join(targetNames(), " "))
		flag.PrintDefaults()
	}
	flag.Parse()
	o.names, o.peers = flag.Args(), strings.FieldsFunc(*peers, isComma)
	return o
}

func isComma(r rune) bool { return r == ',' }

// run prints the table on out, and what it is doing on log. It fails if answers
// differ. A missed target may be the machine's fault, so that fails only with -check.
func run(ctx context.Context, o options, out, log io.Writer) error {
	if o.scale <= 0 || o.runs <= 0 {
		return errors.New("-scale and -runs must be above 0")
	}
	if o.growth && o.from != "" {
		return errors.New("-growth generates its workloads, so it cannot go with -from")
	}
	scratch, err := os.MkdirTemp("", "sparql2dl-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	peers, err := installedPeers(ctx, o.peers, log)
	if err != nil {
		return err
	}
	if o.release != "" {
		binary, err := releaseExecutable(ctx, o.release, scratch)
		if err != nil {
			return fmt.Errorf("%w\nname another with -release, or none with -release=", err)
		}
		peers = append(peers, releaseContestants(binary)...)
	}
	workloads, err := o.workloads(scratch, log)
	if err != nil {
		return err
	}
	if o.binary, err = executable(ctx, o.binary, scratch); err != nil {
		return err
	}
	var results []result
	for _, w := range workloads {
		fmt.Fprintln(log, "measuring", w.name)
		r, err := o.measure(ctx, w, peers, filepath.Join(scratch, "output"))
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		results = append(results, r)
	}
	rows := resultRows(results, o.scale)
	if err := errors.Join(printTable(out, resultColumns, rows), checkAnswers(results)); err != nil {
		return err
	}
	if o.growth {
		grown, err := o.measureGrowth(ctx, results, scratch, log)
		if err := errors.Join(err, printTable(out, growthColumns, grown)); err != nil {
			return err
		}
		rows = append(rows, grown...)
	}
	printNotes(out, results, o.scale)
	return o.conclude(rows)
}

func (o options) conclude(rows []row) error {
	for page := range strings.FieldsFuncSeq(o.update, isComma) {
		if err := updatePage(page, rows); err != nil {
			return err
		}
	}
	if o.check {
		return checkTargets(rows)
	}
	return nil
}

// workloads returns the chosen workloads, which it generates unless they are ready-made.
func (o options) workloads(scratch string, log io.Writer) ([]workload, error) {
	names := withBaselines(o.names)
	if o.from != "" {
		return readWorkloads(o.from, names)
	}
	if len(names) == 0 {
		names = targetNames()
	}
	g := generator{folder: scratch, scale: o.scale}
	if o.keep != "" {
		g.folder = o.keep
	}
	fmt.Fprintln(log, "generating in", g.folder)
	if err := g.generate(names); err != nil {
		return nil, err
	}
	return readWorkloads(g.folder, names)
}

// withBaselines puts before each workload the one that its target refers to.
func withBaselines(names []string) (all []string) {
	for _, name := range names {
		for _, needed := range []string{targetOf(name).baseline, name} {
			if needed != "" && !slices.Contains(all, needed) {
				all = append(all, needed)
			}
		}
	}
	return all
}

// executable returns the absolute path of the given sparql2dl, or of a new build.
func executable(ctx context.Context, given, scratch string) (string, error) {
	if given != "" {
		path, err := exec.LookPath(given)
		if err != nil {
			return "", err
		}
		return filepath.Abs(path)
	}
	path := filepath.Join(scratch, "sparql2dl.exe") // Windows needs the extension, and no other system minds it
	build := exec.CommandContext(ctx, "go", "build", "-o", path, "github.com/sparql2dl/sparql2dl/cmd/sparql2dl")
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building sparql2dl: %w\n%s", err, output)
	}
	return path, nil
}

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"syscall"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/base/atomicfile"
	"github.com/sparql2dl/sparql2dl/internal/flags"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
)

// output is where a command prints, and how.
type output struct {
	path            string
	compressor      compressor
	format          format.Format
	spreadsheetSafe bool
}

func (o *output) declareFile(set *pflag.FlagSet) {
	set.FuncP("output", "o", "write to a `FILE`, whole or not at all; compressed if it ends in .gz or .zst", func(path string) (err error) {
		if path == "" {
			return errors.New("the path is empty")
		}
		o.path = path
		o.compressor, err = compressorFor(path)
		return err
	})
}

func (o *output) declareFormat(set *pflag.FlagSet) {
	usage := fmt.Sprintf("the format (`NAME`): for rows %s; for graphs %s", format.Names(format.ForRows()), format.Names(format.ForGraphs()))
	set.FuncP("format", "f", usage, func(name string) (err error) {
		o.format, err = format.Parse(name)
		return err
	})
	var names []string
	for _, f := range slices.Concat(format.ForRows(), format.ForGraphs()) {
		names = append(names, f.String())
	}
	set.Lookup("format").Annotations = map[string][]string{flags.ChoicesAnnotation: names}
	set.BoolVar(&o.spreadsheetSafe, "spreadsheet-safe", false, "keep a spreadsheet from running CSV or TSV values as formulas")
}

func (o *output) isStdout() bool { return o.path == "" || o.path == "-" }

// extension returns that of the file's format, in lower case.
func (o *output) extension() string { return format.Extension(o.path) }

// check finds out whether the file can be written, before any work is done for it.
func (o *output) check() error {
	if o.isStdout() {
		return nil
	}
	return atomicfile.Check(o.path)
}

// optionsFor settles the format before any work is done on the result.
func (o *output) optionsFor(form sparql2dl.Form) (sparql2dl.WriteOptions, error) {
	options := sparql2dl.WriteOptions{SpreadsheetSafe: o.spreadsheetSafe, Readable: o.isStdout() && term.IsTerminal(int(os.Stdout.Fd()))}
	chosen := o.format
	if chosen == format.Unknown {
		chosen, _ = format.ByExtension(o.path)
	}
	if chosen == format.Unknown {
		return options, nil
	}
	options.Format = chosen.String()
	return options, chosen.CheckHolds(form == sparql2dl.GraphForm)
}

// errClosedPipe means that whoever reads the output has seen enough.
var errClosedPipe = errors.New("the output was closed")

func (o *output) write(ctx context.Context, produce func(io.Writer) error) error {
	send := func(w io.Writer) error { return o.compressor.write(stoppable{ctx, w}, writingBehind(produce)) }
	var err error
	if o.isStdout() {
		err = send(os.Stdout)
	} else {
		err = atomicfile.Write(ctx, o.path, send)
	}
	if errors.Is(err, syscall.EPIPE) {
		return errClosedPipe
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write to standard output: %w", failed.Err)
	}
	return err
}

// writingBehind lets produce go on with the next piece of text while another
// thread compresses the last, or waits for a pipe to take it.
func writingBehind(produce func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		pieces, sink := io.Pipe()
		defer sink.Close() // also if produce panics
		written := make(chan error, 1)
		go func() {
			_, err := io.CopyBuffer(w, pieces, make([]byte, 128<<10))
			pieces.CloseWithError(err)
			written <- err
		}()
		err := produce(sink)
		sink.Close()
		return cmp.Or(<-written, err)
	}
}

// A stoppable is a writer that fails once its context has ended.
type stoppable struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(p)
}

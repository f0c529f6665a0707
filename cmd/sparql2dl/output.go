package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/atomicfile"
	"github.com/sparql2dl/sparql2dl/internal/flags"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
)

// output is where a command prints, and how.
type output struct {
	path            string
	format          format.Format
	spreadsheetSafe bool
}

func (o *output) declareFile(set *pflag.FlagSet) {
	set.StringVarP(&o.path, "output", "o", "", "write to a `FILE`, whole or not at all")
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

func (o *output) write(ctx context.Context, produce func(io.Writer) error) error {
	if o.isStdout() {
		return produce(stoppable{ctx, os.Stdout})
	}
	return atomicfile.Write(ctx, o.path, func(w io.Writer) error { return produce(stoppable{ctx, w}) })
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

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/flags"
)

// A job is what the flags of a command say.
type job struct {
	options  sparql2dl.Options
	limits   limits
	output   output
	headers  headers
	expected expectation
}

// newJob declares the flags that every command takes, and makes command do
// work under the limits that they set.
func newJob(command *cobra.Command, work func(ctx context.Context, j *job, args []string) error) *job {
	j := &job{options: sparql2dl.Options{Warn: func(d *sparql2dl.Diagnostic) { report(d) }}}
	flags.Reading(command.Flags(), &j.options)
	flags.Solving(command.Flags(), &j.options)
	j.limits.declare(command.Flags())
	j.headers.declare(command.Flags())
	command.RunE = func(_ *cobra.Command, args []string) error {
		if err := j.headers.addTo(&j.options); err != nil {
			return err
		}
		if err := j.output.check(); err != nil {
			return failure{err}
		}
		defer j.showProgress()()
		if err := j.limits.enforce(func(ctx context.Context) error { return work(ctx, j, args) }); err != nil {
			return failure{err}
		}
		return nil
	}
	return j
}

// declareResult declares the flags of a command that prints a result.
func (j *job) declareResult(command *cobra.Command) {
	j.output.declareFormat(command.Flags())
	j.output.declareFile(command.Flags())
	command.Flags().StringVar(&j.options.Engine, "engine", "", "evaluate on ClickHouse (`URL`: clickhouse://HOST:PORT/DB?cluster=NAME)")
	command.Flags().BoolVar(&j.options.Stats, "stats", false, "print time, rounds and facts by phase and by rule on stderr")
}

// answer runs a program and prints its result.
func (j *job) answer(ctx context.Context, program *sparql2dl.Program) error {
	how, err := j.output.optionsFor(program.Form())
	if err := cmp.Or(err, j.expected.suits(program.Form())); err != nil {
		return usageError{err}
	}
	j.limits.hasTables.Store(j.options.Engine != "")
	result, err := program.Run(ctx)
	j.limits.hasTables.Store(false)
	if err != nil {
		return err
	}
	err = j.output.write(ctx, func(w io.Writer) error { return result.Write(w, how) })
	if err != nil && !errors.Is(err, errClosedPipe) { // a closed pipe must not hide the verdict
		return err
	}
	if j.options.Stats {
		fmt.Fprint(os.Stderr, result.Stats())
	}
	return cmp.Or(j.expected.check(result), err)
}

// A textArgument is a query or a program: a file, standard input, or -e TEXT.
type textArgument struct {
	inline []string
	source sparql2dl.Source
}

func (t *textArgument) declare(command *cobra.Command, noun string) {
	command.Flags().StringArrayVarP(&t.inline, "expression", "e", nil, "the "+noun+" itself (`TEXT`), in place of a file")
	command.Args = func(_ *cobra.Command, args []string) error {
		switch isInline := len(t.inline) > 0; {
		case len(t.inline) > 1:
			return fmt.Errorf("one %s at a time, and -e is given %d times", noun, len(t.inline))
		case isInline && len(args) == 0:
			t.source = sparql2dl.Text("<"+noun+">", t.inline[0])
		case !isInline && len(args) == 0:
			return fmt.Errorf("no %s given: name a file, - for standard input, or pass -e TEXT", noun)
		case isInline || len(args) > 1:
			return fmt.Errorf("one %s at a time, so %q is too many; put -d before each data file", noun, args[len(args)-1])
		case looksLikeText(args[0]):
			return errors.New("that is not a file's name; to give the " + noun + " itself, put -e before it")
		default:
			t.source = sparql2dl.File(args[0])
		}
		return nil
	}
}

func looksLikeText(argument string) bool {
	_, err := os.Stat(argument)
	return err != nil && (strings.Contains(argument, "{") || strings.Contains(argument, ":-"))
}

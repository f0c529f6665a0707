package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/sparql2dl/sparql2dl"
)

func newSolveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "solve PROGRAM",
		Short: "Run a HEX program, printed or written by hand",
		Example: `  sparql2dl solve report.hex -f csv
  sparql2dl solve -e 'n(1). n(Y) :- n(X), X < 5, Y = X + 1.'`,
	}
	var text textArgument
	text.declare(command, "program")
	j := newJob(command, func(ctx context.Context, j *job, _ []string) error {
		program, err := sparql2dl.ParseProgram(ctx, text.source, j.options)
		if err != nil {
			return err
		}
		return j.answer(ctx, program)
	})
	j.declareResult(command)
	j.expected.declare(command.Flags())
	return command
}

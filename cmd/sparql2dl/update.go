package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/flags"
)

func newUpdateCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "update REQUEST",
		Short: "Apply a SPARQL Update request, and print the changed dataset",
		Example: `  sparql2dl update rename.ru -d data.ttl -o renamed.ttl
  sparql2dl update -e 'DROP NAMED' -d dump.nq.gz`,
	}
	var request textArgument
	request.declare(command, "request")
	j := newJob(command, func(ctx context.Context, j *job, _ []string) error {
		program, err := sparql2dl.CompileUpdate(ctx, request.source, j.options)
		if err != nil {
			return err
		}
		return j.answer(ctx, program)
	})
	flags.Dataset(command.Flags(), &j.options)
	j.declareResult(command)
	return command
}

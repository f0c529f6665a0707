package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/flags"
)

func newQueryCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "query QUERY",
		Short: "Answer a query",
		Example: `  sparql2dl query report.rq -d data.ttl --rules mapping.rq
  sparql2dl query -e 'SELECT * { ?s ?p ?o } LIMIT 5' -d dump.nt.gz -f json`,
	}
	var query textArgument
	query.declare(command, "query")
	j := newJob(command, func(ctx context.Context, j *job, _ []string) error {
		program, err := sparql2dl.Compile(ctx, query.source, j.options)
		if err != nil {
			return err
		}
		return j.answer(ctx, program)
	})
	flags.Dataset(command.Flags(), &j.options)
	flags.Parameters(command.Flags(), &j.options)
	j.declareResult(command)
	j.expected.declare(command.Flags())
	return command
}

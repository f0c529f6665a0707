package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/bridge"
	"github.com/sparql2dl/sparql2dl/internal/engine/flags"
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
		if len(j.options.Data)+len(j.options.Named) == 0 && bridge.Program(program).LacksData() {
			report(errors.New("warning: no data was given, so the dataset is empty; pass -d FILE, or name a graph with FROM"))
		}
		return j.answer(ctx, program)
	})
	flags.Dataset(command.Flags(), &j.options)
	j.declareResult(command)
	return command
}

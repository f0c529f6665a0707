package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/flags"
)

func newCheckCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "check FILE...",
		Short:   "Check queries, rules, programs and data for errors and likely mistakes",
		Example: `  sparql2dl check report.rq mapping.rq -d data.ttl`,
		Args:    cobra.MinimumNArgs(1),
	}
	j := newJob(command, func(ctx context.Context, j *job, args []string) error {
		var sources []sparql2dl.Source
		for _, path := range args {
			sources = append(sources, sparql2dl.File(path))
		}
		return sparql2dl.Check(ctx, sources, j.options)
	})
	flags.Dataset(command.Flags(), &j.options)
	return command
}

package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/flags"
)

func newMaterializeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "materialize",
		Short: "Print the dataset with all that rules add; with no rules, convert it",
		Example: `  sparql2dl materialize -d data.ttl --rules mapping.rq --inferred
  sparql2dl materialize -d ontology.rdf -o ontology.ttl`,
	}
	var inferred, undefined bool
	j := newJob(command, func(ctx context.Context, j *job, _ []string) error {
		extent := sparql2dl.AllTriples
		if inferred {
			extent = sparql2dl.InferredTriples
		} else if undefined {
			extent = sparql2dl.UndefinedTriples
		}
		program, err := sparql2dl.Materialize(ctx, extent, j.options)
		if err != nil {
			return err
		}
		return j.answer(ctx, program)
	})
	command.Args = func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) > 0:
			return fmt.Errorf("put -d before each data file: -d %s", args[0])
		case len(flags.Sources(j.options)) == 0:
			return errors.New("no data given: pass -d FILE, or -d - for standard input")
		case inferred && undefined:
			return errors.New("an undefined triple is not inferred: pass --inferred or --undefined, not both")
		}
		return nil
	}
	flags.Dataset(command.Flags(), &j.options)
	j.declareResult(command)
	command.Flags().BoolVar(&inferred, "inferred", false, "print only the triples that no file states")
	command.Flags().BoolVar(&undefined, "undefined", false, "print only the triples that are neither true nor false")
	command.Flags().BoolVar(&j.options.SkipTrivial, "skip-trivial", false, "leave out what the regime says of anything at all, such as that it is the same as itself")
	return command
}

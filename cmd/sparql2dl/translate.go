package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/flags"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
)

func newTranslateCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "translate QUERY",
		Short: "Print the Datalog program of a query, or of an update in a .ru file",
		Example: `  sparql2dl translate report.rq -d data.ttl -o report.hex
  sparql2dl translate report.rq -d data.ttl --dialect clingo`,
	}
	var query textArgument
	query.declare(command, "query")
	var export sparql2dl.ExportOptions
	j := newJob(command, func(ctx context.Context, j *job, _ []string) error {
		compile := sparql2dl.Compile
		if path, _ := query.source.Path(); format.Extension(path) == ".ru" {
			compile = sparql2dl.CompileUpdate
		}
		program, err := compile(ctx, query.source, j.options)
		if err != nil {
			return err
		}
		text, err := program.Export(ctx, export)
		if err != nil {
			return err
		}
		return j.output.write(ctx, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		})
	})
	flags.Dataset(command.Flags(), &j.options)
	flags.Parameters(command.Flags(), &j.options)
	j.output.declareFile(command.Flags())
	flags.Choice(command.Flags(), &export.Dialect, "dialect", "the language to print: hex (the default), or clingo or prolog with the data inlined",
		sparql2dl.HEX, sparql2dl.Clingo, sparql2dl.Prolog)
	command.Flags().BoolVar(&export.Optimized, "optimized", false, "print what the solver will run, after the rewrites")
	return command
}

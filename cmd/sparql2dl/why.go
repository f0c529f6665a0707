package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/flags"
)

func newWhyCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "why TRIPLE",
		Short: "Print the proof of a triple, or why it is missing or undefined",
		Example: `  sparql2dl why ':kiln a :Oven' -d data.ttl --rules mapping.rq
  sparql2dl why :kiln :heats :bowl :workshop -d data.trig -o proof.dot`,
	}
	var format string
	j := newJob(command, func(ctx context.Context, j *job, args []string) error {
		explanation, err := sparql2dl.Why(ctx, strings.Join(args, " "), j.options)
		if err != nil {
			return err
		}
		if format == "" {
			format = map[string]string{".json": "json", ".dot": "dot", ".gv": "dot"}[j.output.extension()]
		}
		return j.output.write(ctx, func(w io.Writer) error { return explanation.Write(w, format) })
	})
	command.Args = func(_ *cobra.Command, args []string) error {
		const mostWords = 5 // four terms and a dot
		switch {
		case len(args) == 0:
			return errors.New("no triple given: write it in quotes, as in ':kiln a :Oven'")
		case len(args) > mostWords:
			return fmt.Errorf("one triple at a time, so %q is too many; put -d before each data file", args[len(args)-1])
		case len(flags.Sources(j.options)) == 0:
			return errors.New("no data given: pass -d FILE, or -d - for standard input")
		}
		return nil
	}
	flags.Dataset(command.Flags(), &j.options)
	j.output.declareFile(command.Flags())
	choice := pflag.NewFlagSet("", pflag.ContinueOnError) // a flag's short name must be set before it joins a set
	flags.Choice(choice, &format, "format", "text, json, or dot for Graphviz; by default, by the extension of -o", "text", "json", "dot")
	choice.Lookup("format").Shorthand = "f"
	command.Flags().AddFlagSet(choice)
	return command
}

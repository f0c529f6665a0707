package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/flags"
)

// checkJob is what the flags of check add to a job.
type checkJob struct {
	inline, queries []string
	graph           bool
}

func newCheckCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "check [FILE...]",
		Short: "Check queries, rules, programs and data for errors and likely mistakes",
		Example: `  sparql2dl check report.rq --rules mapping.rq -d data.ttl
  sparql2dl check --fail-on-warning mappings/
  sparql2dl check --graph mapping.rq | dot -Tsvg > mapping.svg`,
	}
	var c checkJob
	j := newJob(command, c.run)
	command.Args = func(_ *cobra.Command, args []string) error { return c.validate(j, args) }
	set := command.Flags()
	flags.Dataset(set, &j.options)
	j.output.declareFile(set)
	set.StringArrayVarP(&c.inline, "expression", "e", nil, "a query, rules or a program (`TEXT`), in place of a file")
	set.StringArrayVar(&c.queries, "query", nil, "a `FILE` that is a query, even if it could be a rule (repeatable)")
	set.BoolVar(&c.graph, "graph", false, "print how the rules depend on one another, for Graphviz")
	return command
}

func (c *checkJob) validate(j *job, args []string) error {
	switch {
	case len(args)+len(c.inline)+len(c.queries)+len(flags.Sources(j.options)) == 0:
		return errors.New("nothing to check: name files or folders, - for standard input, or pass -e TEXT")
	case slices.ContainsFunc(args, looksLikeText):
		return errors.New("that is not a file's name; to give the text itself, put -e before it")
	case j.output.path != "" && !c.graph:
		return errors.New("-o is for the drawing, so add --graph; errors and warnings go to stderr")
	}
	return nil
}

func (c *checkJob) sources(args []string) (sources []sparql2dl.Source) {
	for _, path := range c.queries {
		sources = append(sources, sparql2dl.File(path).AsQuery())
	}
	for _, path := range args {
		sources = append(sources, sparql2dl.File(path))
	}
	for i, text := range c.inline {
		name := "<text>"
		if len(c.inline) > 1 {
			name = fmt.Sprintf("<text %d>", i+1)
		}
		sources = append(sources, sparql2dl.Text(name, text))
	}
	return sources
}

func (c *checkJob) run(ctx context.Context, j *job, args []string) error {
	sources := c.sources(args)
	if !c.graph && len(flags.Sources(j.options)) == 0 {
		return checkByFlagLines(ctx, sources, j.options)
	}
	if !c.graph {
		return sparql2dl.Check(ctx, sources, j.options)
	}
	dot, err := sparql2dl.DrawRules(ctx, sources, j.options)
	if dot == "" {
		return err
	}
	// Refused rules are drawn too. The refusal comes first, so that a closed pipe cannot hide it.
	return cmp.Or(err, j.output.write(ctx, func(w io.Writer) error {
		_, err := io.WriteString(w, dot)
		return err
	}))
}

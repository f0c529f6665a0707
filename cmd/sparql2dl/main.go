// Command sparql2dl compiles SPARQL++ to Datalog and evaluates it.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/flags"
)

// The exit statuses.
const (
	exitSuccess  = 0
	exitFailure  = 1 // the job was understood, and failed
	exitBadUsage = 2
)

// A failure is an error of the job, as opposed to one in how it was asked for.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// A usageError is a mistake in the arguments that shows only once the job runs.
type usageError struct{ error }

func main() {
	delayCollection()
	os.Exit(run())
}

func run() int {
	command, err := newRootCommand().ExecuteC()
	_, failed := errors.AsType[failure](err)
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil, errors.Is(err, errClosedPipe):
		return exitSuccess
	case failed && !misused:
		report(err)
		return exitFailure
	}
	report(err)
	fmt.Fprintf(os.Stderr, "see: %s --help\n", command.CommandPath())
	return exitBadUsage
}

// report prints an error or a warning. One with no place in a file gets the
// program's name there.
func report(err error) {
	text := strings.TrimSpace(err.Error())
	if d, ok := errors.AsType[*sparql2dl.Diagnostic](err); !ok || d.File == "" {
		text = "sparql2dl: " + text
	}
	for line := range strings.SplitSeq(text, "\n") {
		fmt.Fprintln(os.Stderr, message.Printable(line))
	}
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "sparql2dl",
		Short: "SPARQL as a rule language: compile it to readable Datalog, and run it",
		Example: `  sparql2dl query report.rq -d data.ttl --rules mapping.rq
  sparql2dl translate report.rq -d data.ttl`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		newQueryCommand(),
		newTranslateCommand(),
		newSolveCommand(),
		newMaterializeCommand(),
		newUpdateCommand(),
		newCheckCommand(),
		newWhyCommand(),
		newGoldenCommand(),
		newServeCommand(),
	)
	explainMistakes(root, os.Args[1:])
	for _, command := range root.Commands() {
		completeChoices(command)
	}
	return root
}

// release is set by the linker in release archives.
var release string

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && release == "" {
		return info.Main.Version
	}
	return release
}

func completeChoices(command *cobra.Command) {
	command.Flags().VisitAll(func(f *pflag.Flag) {
		if choices, ok := f.Annotations[flags.ChoicesAnnotation]; ok {
			// It fails only for a flag that does not exist or has a completion already.
			_ = command.RegisterFlagCompletionFunc(f.Name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
		}
	})
}

package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
)

// explainMistakes makes every command say what to change in arguments that are
// wrong, or that would be read otherwise than they were meant.
func explainMistakes(root *cobra.Command, typed []string) {
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		if misread := singleDash(command, typed); misread != nil {
			return misread
		}
		return suggestFlag(command, err)
	})
	for _, command := range root.Commands() {
		validate := command.Args
		command.Args = func(command *cobra.Command, args []string) error {
			if err := errors.Join(singleDash(command, typed), detachedHosts(typed)); err != nil || validate == nil {
				return err
			}
			return validate(command, args)
		}
	}
}

// singleDash finds a long flag written with one dash: -data would mean -d ata.
func singleDash(command *cobra.Command, typed []string) error {
	for i, argument := range typed {
		name, _, _ := strings.Cut(strings.TrimPrefix(argument, "-"), "=")
		switch {
		case argument == "--":
			return nil
		case strings.HasPrefix(argument, "-") && command.Flags().Lookup(name) != nil && (i == 0 || typed[i-1] != "-o"):
			return fmt.Errorf("write --%s, with two dashes", name)
		}
	}
	return nil
}

// detachedHosts finds hosts after a space, which would allow every host and be taken for a file.
func detachedHosts(typed []string) error {
	at := slices.Index(typed, "--allow-remote") + 1
	if at == 0 || at == len(typed) || !looksLikeHosts(typed[at]) {
		return nil
	}
	return fmt.Errorf("there is no file %s; to allow only that host, write --allow-remote=%[1]s, with no space", typed[at])
}

func looksLikeHosts(argument string) bool {
	if _, err := os.Stat(argument); err == nil || strings.HasPrefix(argument, "-") || strings.ContainsAny(argument, "/ ") {
		return false
	}
	name := strings.ToLower(argument)
	isMissingFile := slices.ContainsFunc([]string{".rq", ".sparql", ".hex", ".ttl"}, func(end string) bool { return strings.HasSuffix(name, end) })
	isTerm := strings.HasPrefix(name, ":") || strings.Contains(name, ":") && strings.TrimRight(name, "0123456789") == name
	return !isMissingFile && !isTerm && (strings.ContainsAny(name, ".:") || name == "localhost")
}

func suggestFlag(command *cobra.Command, err error) error {
	if missing, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		value, _ := pflag.UnquoteUsage(missing.GetFlag())
		return fmt.Errorf("--%s needs a value: write --%[1]s %s", missing.GetFlag().Name, value)
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	name := "--" + unknown.GetSpecifiedName()
	if unknown.GetSpecifiedShortnames() != "" {
		name = name[1:]
	}
	if advice := adviceFor(command, name); advice != "" {
		return fmt.Errorf("unknown flag: %s; %s", name, advice)
	}
	return fmt.Errorf("unknown flag: %s", name)
}

// adviceFor says what to write for a flag, given with its dashes, that a command lacks.
func adviceFor(command *cobra.Command, flag string) string {
	switch name := command.Name(); {
	case name == "solve" && slices.Contains([]string{"-d", "--data", "--named"}, flag):
		return `a program names its own data, as in: triple(S, P, O, default) :- &rdf["data.ttl"](S, P, O).`
	case name == "translate" && (flag == "-f" || flag == "--format"):
		return "choose the language with --dialect"
	case name == "serve" && (flag == "--port" || flag == "--host" || flag == "-p"):
		return "write --listen HOST:PORT"
	case (name == "query" || name == "translate") && (flag == "-q" || flag == "--query"):
		return "name the query's file with no flag, or give its text with -e"
	}
	bare := strings.TrimLeft(flag, "-")
	var names, longer, takers []string
	command.Flags().VisitAll(func(f *pflag.Flag) {
		if names = append(names, f.Name); strings.HasPrefix(f.Name, bare) {
			longer = append(longer, f.Name)
		}
	})
	for _, other := range command.Root().Commands() {
		if other.Flags().Lookup(bare) != nil || len(flag) == len("-x") && other.Flags().ShorthandLookup(bare) != nil {
			takers = append(takers, other.Name())
		}
	}
	switch meant, isClose := message.Nearest(bare, names); {
	case len(takers) > 0:
		return "it is a flag of " + strings.Join(takers, ", ")
	case isClose:
		return "did you mean --" + meant + "?"
	case len(longer) > 0 && bare != "":
		return "did you mean --" + strings.Join(longer, " or --") + "?"
	}
	return ""
}

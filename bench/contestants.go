package main

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// The contestants.
const (
	us       = "sparql2dl"
	serdi    = "serdi"
	clingo   = "clingo"
	swipl    = "swipl"
	oxigraph = "oxigraph"
	release  = "release" // an earlier sparql2dl
	read     = "read"    // the release, only counting the triples of the data
)

// A contestant is an engine with its way of doing a workload.
type contestant struct {
	name string
	// command returns nil for a workload that the engine cannot do.
	command func(workload) []string
	// answer picks the answer out of what was printed. It is nil if there is none.
	answer func(printed string) string
	// success is the exit status of a run that went well.
	success int
	// probe is a command that succeeds if the engine is installed.
	probe []string
}

//go:embed oxigraph.js
var oxigraphScript string

var allPeers = []contestant{
	{name: serdi, probe: []string{"serdi", "-v"}, command: func(w workload) []string {
		data, ok := w.data()
		return only(ok && targetOf(w.name).peer == serdi, "serdi", "-i", "ntriples", "-o", "ntriples", data)
	}},
	{name: clingo, probe: []string{"clingo", "--version"}, answer: firstLine, success: 30, command: func(w workload) []string {
		return only(w.has(clingoFile), "clingo", "-V0", "-W", "none", clingoFile)
	}},
	{name: swipl, probe: []string{"swipl", "--version"}, answer: firstLine, command: func(w workload) []string {
		return only(w.has(prologFile), "swipl", "--table-space=16g", "--stack-limit=16g", "-g", "main", "-t", "halt", prologFile)
	}},
	{name: oxigraph, probe: []string{"node", "-e", `require("oxigraph")`}, answer: rowsOf, command: func(w workload) []string {
		// A known answer needs no witness, and some such jobs would take it hours.
		if !w.isPlainQuery() || targetOf(w.name).baseline != "" || w.answer != "" && targetOf(w.name).peer != oxigraph {
			return nil
		}
		data, _ := w.data()
		return []string{"node", "-e", oxigraphScript, w.args[1], data}
	}},
}

func only(possible bool, command ...string) []string {
	if !possible {
		return nil
	}
	return command
}

func peerNames() (names []string) {
	for _, peer := range allPeers {
		names = append(names, peer.name)
	}
	return names
}

func installedPeers(ctx context.Context, names []string, log io.Writer) (installed []contestant, err error) {
	for _, name := range names {
		i := slices.Index(peerNames(), name)
		if i < 0 {
			return nil, fmt.Errorf("there is no peer %q; choose from %s", name, strings.Join(peerNames(), ", "))
		}
		if probe := allPeers[i].probe; exec.CommandContext(ctx, probe[0], probe[1:]...).Run() != nil {
			fmt.Fprintf(log, "%s is not installed; docs/performance.md says how to get it\n", name)
			continue
		}
		installed = append(installed, allPeers[i])
	}
	return installed, nil
}

func (o options) ourselves() contestant {
	return contestant{name: us, answer: rowsOf, command: func(w workload) []string {
		command := append([]string{o.binary}, w.args...)
		if o.threads > 0 {
			command = append(command, "--threads", strconv.Itoa(o.threads))
		}
		return command
	}}
}

func firstLine(printed string) string {
	line, _, _ := strings.Cut(printed, "\n")
	return strings.TrimSpace(line)
}

// rowsOf returns TSV results without their header.
func rowsOf(printed string) string {
	_, rows, _ := strings.Cut(printed, "\n")
	return strings.TrimSpace(rows)
}

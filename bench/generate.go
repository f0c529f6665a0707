package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	namespace  = "http://example.org/"
	vocabulary = "http://vocabulary.example.org/campus/2/terms#"
	prologue   = "PREFIX : <" + namespace + ">\nPREFIX c: <" + vocabulary + ">\n" +
		"PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\nPREFIX owl: <http://www.w3.org/2002/07/owl#>\n" +
		"PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n"
	rdfType = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
)

// A generator writes workloads, the same on every run. It keeps the first
// error, so the recipes need not check.
type generator struct {
	folder string
	scale  float64

	name    string // of the workload being written
	written map[string]bool
	err     error
}

// recipes write the workloads. A name such as closure-right is a variant of the
// recipe closure.
var recipes = map[string]func(g *generator, variant string){
	"load": load, "triangle": triangle, "optional": optional, "report": mailReport, "owl": owl,
	"reach": reach, "closure": closure, "generation": generation, "game": game, "taxonomy": taxonomy,
	"hubs": hubs, "selective": selective, "views": views, "tiny": tiny,
	"points-to": pointsTo, "aliases": aliases, "access": access, "intervals": intervals, "latest": latest,
	"pairs": pairs, "two-hops": twoHops, "inner-limit": innerLimit, "shortest": shortest, "roll-up": rollUp,
	"convert": convert, "owl-printed": owlPrinted, "many-files": manyFiles, "many-graphs": manyGraphs,
	"big-ontology": bigOntology, "wide-mapping": wideMapping,
}

func (g *generator) generate(names []string) error {
	for _, name := range names {
		if !slices.Contains(targetNames(), name) {
			return fmt.Errorf("there is no workload %q; choose from %s", name, strings.Join(targetNames(), " "))
		}
	}
	if g.written == nil {
		g.written = map[string]bool{}
	}
	for _, g.name = range names {
		recipe, variant := g.name, ""
		if recipes[recipe] == nil {
			at := strings.LastIndex(g.name, "-")
			recipe, variant = g.name[:at], g.name[at+1:]
		}
		recipes[recipe](g, variant)
	}
	return g.err
}

// file writes a file of the workload, unless another workload has.
func (g *generator) file(name string, fill func(w io.Writer)) {
	path := filepath.Join(g.folder, g.name, name)
	if g.err != nil || g.written[path] {
		return
	}
	g.written[path] = true
	if g.err = os.MkdirAll(filepath.Dir(path), 0o777); g.err != nil {
		return
	}
	file, err := os.Create(path)
	if g.err = err; err != nil {
		return
	}
	buffered := bufio.NewWriterSize(file, 1<<16)
	fill(buffered)
	g.err = buffered.Flush()
	if size, _ := file.Seek(0, io.SeekCurrent); size > 1<<20 && g.err == nil {
		g.err = file.Sync() // or the system would be writing while we measure
	}
	g.err = errors.Join(g.err, file.Close())
}

func (g *generator) text(name string, content any) {
	g.file(name, func(w io.Writer) { fmt.Fprintln(w, content) })
}

// query writes a SELECT query and the arguments that answer it.
func (g *generator) query(text, flags string) {
	g.text("query.rq", prologue+text)
	g.text(argsFile, "query query.rq "+flags+" -f tsv")
}

// count returns the query that counts the solutions of some patterns.
func (g *generator) count(patterns ...string) string {
	return "SELECT (COUNT(*) AS ?n) " + g.group(patterns...)
}

func (g *generator) group(patterns ...string) string {
	return "{ " + strings.Join(g.arranged(patterns), " . ") + " }"
}

func (g *generator) rules(rules ...string) {
	g.text("rules.rq", prologue+strings.Join(g.arranged(rules), "\n"))
}

// arranged returns the items in another order if the workload is a shuffled one.
func (g *generator) arranged(items []string) []string {
	shuffled, random := slices.Clone(items), seeded()
	for strings.HasSuffix(g.name, "-shuffled") && len(items) > 1 && shuffled[0] == items[0] {
		random.Shuffle(len(items), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	}
	return shuffled
}

// sized scales a number on which the work depends to the given power.
func (g *generator) sized(n int, power float64) int {
	return max(1, int(float64(n)*math.Pow(g.scale, 1/power)))
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

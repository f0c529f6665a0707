// Package entailment holds the entailment regimes, as HEX rule files over
// triple/4 that are generic in the graph.
//
// [Regime.Apply] adds a regime to a translated program, and the result is
// complete: any solver gives the right answers for it. [Recognise] takes such a
// program apart again, whether or not it has been printed in between, so that
// package specialise can fit the rules to the schema.
//
// A new regime is a list of rule files in [filesOf]. In a file, a comment that
// starts with "name:" or is only a name gives that name to the rules below it.
package entailment

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

//go:embed rules/*.hex
var ruleFiles embed.FS

// The regimes that other packages treat in a way of their own.
const (
	Simple    = "simple"
	OWLRL     = "owl-rl"
	OWLDirect = "owl-direct"
)

// A Regime is a named set of rules that close each graph.
type Regime struct {
	Name  string
	Rules []datalog.Rule
	files []string
}

func filesOf(regime string) ([]string, error) {
	switch regime {
	case "rhodf":
		return []string{"rhodf"}, nil
	case "rdf":
		return []string{"rdf", "axioms"}, nil
	case "rdfs":
		return []string{"rhodf", "rdf", "rdfs", "axioms"}, nil
	case "d":
		return []string{"rhodf", "rdf", "rdfs", "datatypes", "d", "axioms"}, nil
	case OWLRL:
		return []string{"owl-rl", "datatypes", "axioms"}, nil
	case OWLDirect:
		return []string{"owl-rl", "datatypes", "owl-el", "axioms"}, nil
	}
	return nil, fmt.Errorf("there is no entailment regime %q", regime)
}

// Load returns the regime with the given name, or nil for simple entailment.
func Load(name string) (*Regime, error) {
	if name == "" || name == Simple {
		return nil, nil
	}
	files, err := filesOf(name)
	if err != nil {
		return nil, err
	}
	regime := &Regime{Name: name, files: files}
	for _, file := range append(files, "answers") {
		rules, err := ReadRules(file)
		if err != nil {
			return nil, err
		}
		regime.Rules = append(regime.Rules, rules...)
	}
	return regime, nil
}

// IsOWL reports whether the regime reads its graphs as OWL ontologies.
func (r *Regime) IsOWL() bool { return slices.Contains(r.files, "owl-rl") }

// knowsValues reports whether literals with one value are the same.
func (r *Regime) knowsValues() bool { return slices.Contains(r.files, "datatypes") }

// filePrefix starts the name of a rule file in a [source.Span].
const filePrefix = "<entailment>/"

// ReadRules parses one rule file, named without its extension. The prefixes
// rdf, rdfs, owl and xsd are declared for it.
func ReadRules(name string) ([]datalog.Rule, error) {
	text, err := ruleFiles.ReadFile("rules/" + name + ".hex")
	if err != nil {
		return nil, err
	}
	var declarations strings.Builder
	for _, prefix := range prefixes() {
		fmt.Fprintf(&declarations, "#prefix %s: <%s>. ", prefix.Name, prefix.IRI)
	}
	file := &source.File{Name: filePrefix + name + ".hex", Text: declarations.String() + "\n" + string(text), LinesBefore: -1}
	program, err := hex.Parse(file, "")
	if err != nil {
		return nil, err
	}
	end := 0
	for i, r := range program.Rules {
		program.Rules[i].Comment = lastComment(file.Text[end:r.Origin.Start])
		end = r.Origin.End
	}
	return program.Rules, nil
}

func prefixes() []rdf.Prefix {
	return []rdf.Prefix{{Name: "rdf", IRI: vocab.RDF}, {Name: "rdfs", IRI: vocab.RDFS}, {Name: "owl", IRI: vocab.OWL}, {Name: "xsd", IRI: vocab.XSD}}
}

// lastComment returns the last block of comment lines in text, without their marks.
func lastComment(text string) string {
	start := strings.LastIndex(text, "\n\n% ")
	if start < 0 {
		return ""
	}
	var lines []string
	for line := range strings.Lines(text[start+len("\n\n"):]) {
		comment, isComment := strings.CutPrefix(line, "% ")
		if !isComment {
			break
		}
		lines = append(lines, strings.TrimSpace(comment))
	}
	return strings.Join(lines, "\n")
}

// RuleName returns the name of the regime's rule that an origin points at, such
// as rdfs9 or cax-sco, and "" for any other origin.
func RuleName(origin source.Span) string {
	name, _ := Describe(origin)
	return name
}

// Describe is [RuleName] with the few words that the rule file has for the rule.
func Describe(origin source.Span) (name, meaning string) {
	if origin.File == nil || !strings.HasPrefix(origin.File.Name, filePrefix) {
		return "", ""
	}
	name, meaning, _ = strings.Cut(lastComment(origin.File.Text[:origin.Start]), ": ")
	return name, strings.ReplaceAll(meaning, "\n", " ")
}

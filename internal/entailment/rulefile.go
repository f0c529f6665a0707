package entailment

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/source"
)

// A rule file is HEX, with the prefixes rdf, rdfs, owl and xsd declared for it.
// Facts of four predicates describe the rules that follow them:
//
//	rule("cax-sco", "a member of …").   starts a section, with a name and a meaning
//	role(closure).                      gives the section a [Role]
//	since(2). until(1).                 limit it to some editions
//
// The comments between these facts and the first rule are printed with it.
//
//go:embed rules/*.hex
var embedded embed.FS

// A Role says what a rule adds to the other rules of its regime, where its shape does not show that.
type Role string

// The roles. Most rules have none.
const (
	// Closure rules complete the schema, as the transitivity of subClassOf does.
	// The other rules reach the same conclusions about individuals without them.
	Closure Role = "closure"
	// Implied rules conclude only what the other rules conclude in more steps.
	Implied Role = "implied"
	// Replacement rules are a cheaper form of the regime's rules with their name.
	Replacement Role = "replacement"
)

// A section is the rules that share a name.
type section struct {
	name, meaning string
	role          Role
	since, until  int
	start         int // in the file's text
	rules         []datalog.Rule
}

// ruleFiles parses each file when it is first asked for. The keys are the names that spans have.
var ruleFiles = func() map[string]func() ([]section, error) {
	files := map[string]func() ([]section, error){}
	paths, _ := fs.Glob(embedded, "rules/*.hex") // the pattern is well formed
	for _, path := range paths {
		name := spanName(strings.TrimPrefix(path, "rules/"))
		files[name] = sync.OnceValues(func() ([]section, error) { return parseRuleFile(path, name) })
	}
	return files
}()

func spanName(file string) string { return "<entailment>/" + file }

// ReadRules returns the rules of one file, named without its extension.
func ReadRules(name string) ([]datalog.Rule, error) { return readRules(name, edition) }

// builtInRules is [ReadRules] for a file that is known to exist.
func builtInRules(name string) []datalog.Rule {
	rules, err := ReadRules(name)
	if err != nil {
		panic(err)
	}
	return rules
}

func readRules(name string, edition int) ([]datalog.Rule, error) {
	parse := ruleFiles[spanName(name+".hex")]
	if parse == nil {
		return nil, fmt.Errorf("there is no rule file %q", name)
	}
	sections, err := parse()
	var rules []datalog.Rule
	for _, s := range sections {
		if s.since <= edition && edition <= s.until {
			rules = append(rules, s.rules...)
		}
	}
	return rules, err
}

func parseRuleFile(path, name string) ([]section, error) {
	text, err := embedded.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var declarations strings.Builder
	for _, prefix := range vocab.Standard() {
		fmt.Fprintf(&declarations, "#prefix %s: <%s>. ", prefix.Name, prefix.IRI)
	}
	file := &source.File{Name: name, Text: declarations.String() + "\n" + string(text), LinesBefore: -1}
	program, err := hex.Parse(file, "")
	if err != nil {
		return nil, err
	}
	sections := []section{{until: edition}}
	for _, r := range program.Rules {
		s := &sections[len(sections)-1]
		arg := func(i int) string { return r.Head.Args[i].Value.Value() }
		switch r.Head.Predicate {
		case "rule":
			sections = append(sections, section{name: arg(0), meaning: arg(1), until: edition, start: r.Origin.Start})
		case "role":
			s.role = Role(arg(0))
		case "since":
			s.since, err = strconv.Atoi(arg(0))
		case "until":
			s.until, err = strconv.Atoi(arg(0))
		default:
			r.Comment = ""
			if len(s.rules) == 0 && s.name != "" {
				r.Comment = s.heading(file.Text[s.start:r.Origin.Start])
			}
			r.Body = slices.Clip(r.Body) // every program shares it
			s.rules = append(s.rules, r)
		}
		if err != nil {
			return nil, r.Origin.Errorf("an edition is a number")
		}
	}
	return sections, nil
}

// heading returns the comment to print above the section: its name, its meaning and the comments in text.
func (s *section) heading(text string) string {
	lines := []string{s.name}
	if s.meaning != "" {
		lines[0] += ": " + s.meaning
	}
	for line := range strings.Lines(text) {
		if comment, ok := strings.CutPrefix(line, "% "); ok {
			lines = append(lines, strings.TrimSpace(comment))
		}
	}
	return strings.Join(lines, "\n")
}

// sectionAt returns the section that an origin lies in, or the zero section.
func sectionAt(origin source.Span) section {
	if origin.File == nil || ruleFiles[origin.File.Name] == nil {
		return section{}
	}
	sections, err := ruleFiles[origin.File.Name]()
	if err != nil {
		return section{}
	}
	s := sections[sort.Search(len(sections), func(i int) bool { return sections[i].start > origin.Start })-1]
	if len(s.rules) == 0 || s.rules[0].Origin.File != origin.File { // a user's file may have any name
		return section{}
	}
	return s
}

// RuleName returns the name of the regime's rule that an origin points at, such
// as rdfs9 or cax-sco, and "" for any other origin.
func RuleName(origin source.Span) string { return sectionAt(origin).name }

// Describe is [RuleName] with the few words that the rule file has for the rule.
func Describe(origin source.Span) (name, meaning string) {
	s := sectionAt(origin)
	return s.name, s.meaning
}

// RoleOf returns the role of a regime's rule.
func RoleOf(r datalog.Rule) Role { return sectionAt(r.Origin).role }

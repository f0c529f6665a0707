package playground

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/entailment"
)

// An example is a query of the folder examples, with its files as one text.
type example struct {
	Title string `json:"title"`
	Draft draft  `json:"draft"`
}

// offered are the examples in the order of the page.
var offered = []struct{ title, query string }{
	{"Access policy", "policy/access.rq"},
	{"Mapping", "contacts/as-vcard.rq"},
	{"Aggregates", "releases/statistics.rq"},
	{"Named graphs", "graphs/holdings.rq"},
	{"Entailment", "instruments/players.rq"},
	{"Undefined triples", "pumps/supplied.rq"},
	{"Three joins", "parcels/couriers.rq"},
}

// flagLine starts the first line of an example's query.
const flagLine = "# sparql2dl:"

func readExamples(files fs.FS) ([]example, error) {
	var examples []example
	for _, o := range offered {
		d, err := readExample(files, o.query)
		if err != nil {
			return nil, err
		}
		examples = append(examples, example{o.title, d})
	}
	return examples, nil
}

func readExample(files fs.FS, query string) (draft, error) {
	text, err := fs.ReadFile(files, query)
	if err != nil {
		return draft{}, err
	}
	flags, rest, _ := strings.Cut(strings.TrimPrefix(string(text), flagLine), "\n")
	d := draft{Query: rest, Join: "b", Semantics: wellFounded, Entailment: entailment.Simple}
	var rules, data []string
	for pair := range slices.Chunk(strings.Fields(flags), 2) {
		switch value := pair[len(pair)-1]; pair[0] {
		case "--rules":
			rules = append(rules, value)
		case "-d":
			data = append(data, value)
		case "--entailment":
			d.Entailment = value
		default:
			return draft{}, fmt.Errorf("%s: the playground does not know the flag %s", query, pair[0])
		}
	}
	var texts []string
	for _, name := range slices.Concat(rules, data) {
		text, err := fs.ReadFile(files, path.Join(path.Dir(query), name))
		if err != nil {
			return draft{}, err
		}
		texts = append(texts, string(text))
	}
	d.Rules = joined(texts)
	return d, nil
}

// joined puts documents one after another, less the declarations that change nothing.
func joined(documents []string) string {
	var text strings.Builder
	namespaces := map[string]string{}
	for line := range strings.Lines(strings.Join(documents, "\n")) {
		if words := strings.Fields(line); len(words) == 3 && strings.HasPrefix(line, "PREFIX ") {
			if namespaces[words[1]] == words[2] {
				continue
			}
			namespaces[words[1]] = words[2]
		}
		if line != "\n" || !strings.HasSuffix(text.String(), "\n\n") {
			text.WriteString(line)
		}
	}
	return text.String()
}

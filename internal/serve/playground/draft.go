package playground

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
	"github.com/sparql2dl/sparql2dl/translate"
)

// A draft is all that the user has typed and chosen. The switches have the
// values of the flags with their names, and an empty one is the default.
type draft struct {
	Query      string `json:"query"`
	Rules      string `json:"rules"`
	Join       string `json:"join"`
	Semantics  string `json:"semantics"`
	Entailment string `json:"entailment"`
	// ServerData adds the rules to the server's dataset. Otherwise they stand alone.
	ServerData bool `json:"serverData"`
}

// The names of the two texts, in messages and programs. The page knows them too.
const (
	queryName = "<query>"
	rulesName = "<editor>"
)

const wellFounded, stable, ordered = "well-founded", "stable", "ordered"

var joinNames = []string{translate.Brave: "b", translate.Cautious: "c", translate.Strict: "s"}

// firstDraft is a first look at the server's data.
func firstDraft(switches served.Switches) draft {
	d := draft{
		Query: "SELECT *\nWHERE { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }\nLIMIT 25\n", ServerData: true,
		Join: joinNames[switches.Join], Semantics: wellFounded, Entailment: cmp.Or(switches.Entailment, entailment.Simple),
	}
	if switches.Stable {
		d.Semantics = stable
	} else if switches.Ordered {
		d.Semantics = ordered
	}
	return d
}

func (d draft) request(base string) (served.Request, error) {
	join := slices.Index(joinNames, cmp.Or(d.Join, joinNames[translate.Brave]))
	switch {
	case join < 0:
		return served.Request{}, fmt.Errorf("unknown join %q; use b, c or s", d.Join)
	case !slices.Contains([]string{"", wellFounded, stable, ordered}, d.Semantics):
		return served.Request{}, fmt.Errorf("unknown semantics %q; use well-founded, stable or ordered", d.Semantics)
	}
	request := served.Request{
		Query: resolve.Input{Name: queryName, Text: d.Query, InText: true}, Base: base, Alone: !d.ServerData, WithRules: true,
		Switches: &served.Switches{Join: translate.Join(join), Stable: d.Semantics == stable, Ordered: d.Semantics == ordered, Entailment: d.Entailment},
	}
	if strings.TrimSpace(d.Rules) != "" {
		request.Data = []resolve.Input{{Name: rulesName, Text: d.Rules, InText: true}}
	}
	return request, nil
}

package hex

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
)

// A setting ties the name in a #set to its field: a choice among words, or a text.
type setting struct {
	name   string
	words  []string // the first is the default
	chosen int
	choose func(word int)
	text   *string
}

func settingsOf(s *datalog.Settings) []setting {
	return []setting{
		semanticsOf(s),
		{
			name: "rounds", words: []string{"default", "limited", "unlimited"},
			chosen: int(s.Rounds), choose: func(word int) { s.Rounds = datalog.Rounds(word) },
		},
		switchOf("strict", &s.Strict),
		switchOf("rdf12", &s.RDF12),
		switchOf("skip_invalid", &s.SkipInvalid),
		{name: "base", text: &s.DataBase},
		{name: "input_format", text: &s.InputFormat},
		{name: "encoding", text: &s.Encoding},
	}
}

func semanticsOf(s *datalog.Settings) setting {
	const stable, ordered = 1, 2
	semantics := setting{name: "semantics", words: []string{"well_founded", stable: "stable", ordered: "ordered"}}
	semantics.choose = func(word int) { s.Stable, s.Ordered = word == stable, word == ordered }
	if s.Stable {
		semantics.chosen = stable
	} else if s.Ordered {
		semantics.chosen = ordered
	}
	return semantics
}

func switchOf(name string, on *bool) setting {
	s := setting{name: name, words: []string{"false", "true"}, choose: func(word int) { *on = word == 1 }}
	if *on {
		s.chosen = 1
	}
	return s
}

func (p *parser) set(n *setNode) error {
	settings := settingsOf(&p.program.Settings)
	at := slices.IndexFunc(settings, func(s setting) bool { return s.name == n.Name.text })
	if at < 0 {
		var names []string
		for _, s := range settings {
			names = append(names, s.name)
		}
		return p.place(n.Name).Errorf("there is no setting %s", n.Name.raw).WithHint("the settings are %s", strings.Join(names, ", "))
	}
	s, place := settings[at], p.exprSpan(n.Value)
	value := place.Text() // as written, for the likes of well-founded and utf-16
	if o := n.Value.single(); o != nil && o.List == nil {
		if term, ok := o.Word.term(); ok && term.Value.IsBound() {
			value = term.Value.Value()
		}
	}
	if s.text != nil {
		*s.text = value
		return nil
	}
	word := slices.Index(s.words, strings.ReplaceAll(value, "-", "_"))
	if word < 0 {
		return place.Errorf("%s cannot be %s", s.name, place.Text()).WithHint("write %s", strings.Join(s.words, " or "))
	}
	s.choose(word)
	return nil
}

// settings spells the settings that differ from their defaults.
func (s *speller) settings(values datalog.Settings) []string {
	var lines []string
	for _, setting := range settingsOf(&values) {
		var value string
		switch {
		case setting.chosen > 0:
			value = setting.words[setting.chosen]
		case setting.text == nil || *setting.text == "":
			continue
		case iri.IsAbsolute(*setting.text):
			value = s.fullIRI(*setting.text)
		default:
			value = quote(*setting.text, '"')
		}
		lines = append(lines, "#set "+setting.name+" = "+value+".")
	}
	return lines
}

package hex

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
)

// A setting ties the name in a #set to its field: a switch with its two
// spellings, or a text.
type setting struct {
	name    string
	flag    *bool
	off, on string
	text    *string
}

func settingsOf(s *datalog.Settings) []setting {
	return []setting{
		{name: "semantics", flag: &s.Stable, off: "well_founded", on: "stable"},
		{name: "strict", flag: &s.Strict, off: "false", on: "true"},
		{name: "skip_invalid", flag: &s.SkipInvalid, off: "false", on: "true"},
		{name: "base", text: &s.DataBase},
		{name: "input_format", text: &s.InputFormat},
		{name: "encoding", text: &s.Encoding},
	}
}

func (p *parser) set(n *setNode) error {
	settings := settingsOf(&p.program.Settings)
	at := slices.IndexFunc(settings, func(s setting) bool { return s.name == p.token(n.Name).text })
	if at < 0 {
		var names []string
		for _, s := range settings {
			names = append(names, s.name)
		}
		return p.place(n.Name).Errorf("there is no setting %s", n.Name.Value).WithHint("the settings are %s", strings.Join(names, ", "))
	}
	s, place := settings[at], p.exprSpan(n.Value)
	value := place.Text() // as written, for the likes of well-founded and utf-16
	if o := n.Value.single(); o != nil && o.List == nil {
		if term, ok := p.token(*o.Word).term(); ok && term.Value.IsBound() {
			value = term.Value.Value()
		}
	}
	if s.text != nil {
		*s.text = value
		return nil
	}
	if value = strings.ReplaceAll(value, "-", "_"); value != s.on && value != s.off {
		return place.Errorf("%s cannot be %s", s.name, place.Text()).WithHint("write %s or %s", s.on, s.off)
	}
	*s.flag = value == s.on
	return nil
}

// settings spells the settings that differ from their defaults.
func (s *speller) settings(values datalog.Settings) []string {
	var lines []string
	for _, setting := range settingsOf(&values) {
		var value string
		switch {
		case setting.flag != nil && *setting.flag:
			value = setting.on
		case setting.flag != nil || *setting.text == "":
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

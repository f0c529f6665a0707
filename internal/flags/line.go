package flags

import (
	"errors"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/source"
)

// A word is an argument on a flag line, without its quotes.
type word struct {
	text string
	span source.Span
}

// A Line is what the "# sparql2dl:" comments of a query say.
type Line struct {
	Options     sparql2dl.Options
	Timeout     time.Duration
	ResultsOnly bool
	IsPresent   bool
}

// Sources returns the data, the rules and the shapes of some options.
func Sources(opts sparql2dl.Options) []sparql2dl.Source {
	sources := slices.Concat(opts.Rules, opts.Shapes, opts.Data)
	for _, named := range opts.Named {
		sources = append(sources, named.Source)
	}
	return sources
}

// ReadLine reads the flag lines of the query at a path, which add to the
// defaults. Paths on them are relative to the query.
func ReadLine(path string, defaults sparql2dl.Options) (*Line, error) {
	l := &Line{}
	file, err := input.ReadText(path, input.Options{})
	if err != nil { // the flag line may be about to name the encoding
		file, err = input.ReadText(path, input.Options{Encoding: "latin1"})
	}
	if err == nil {
		defaults.Dir, err = filepath.Abs(filepath.Dir(path))
	}
	if err != nil {
		return l, err
	}
	return l, l.apply(file, defaults)
}

func (l *Line) apply(file *source.File, defaults sparql2dl.Options) error {
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	set.SetOutput(io.Discard)
	Dataset(set, &l.Options)
	Parameters(set, &l.Options)
	Reading(set, &l.Options)
	Solving(set, &l.Options)
	Timeout(set, &l.Timeout)
	set.BoolVar(&l.ResultsOnly, "results-only", false, "")
	l.Options = unshared(defaults) // only now, since declaring a flag resets its target

	var words []word
	for _, line := range flagLines(file) {
		l.IsPresent = true
		more, err := splitWords(line)
		if err != nil {
			return err
		}
		words = append(words, more...)
	}
	for len(words) > 0 {
		used, err := l.applyFlag(set, words)
		if err != nil {
			return err
		}
		words = words[used:]
	}
	return nil
}

// unshared returns a copy that flags can add to.
func unshared(o sparql2dl.Options) sparql2dl.Options {
	o.Data, o.Named, o.Rules = slices.Clip(o.Data), slices.Clip(o.Named), slices.Clip(o.Rules)
	o.Shapes, o.Headers = slices.Clip(o.Shapes), maps.Clone(o.Headers)
	o.Parameters = maps.Clone(o.Parameters)
	o.Contexts, o.Endpoints = maps.Clone(o.Contexts), maps.Clone(o.Endpoints)
	return o
}

// applyFlag applies the first flag alone, so that an error has a place.
func (l *Line) applyFlag(set *pflag.FlagSet, words []word) (used int, err error) {
	flag := words[0]
	if !strings.HasPrefix(flag.text, "-") || strings.Trim(flag.text, "-") == "" {
		return 0, flag.span.Errorf("this is not a flag").WithHint("put -d before each data file, and quotes around a path with spaces")
	}
	used, err = 1, set.Parse([]string{flag.text})
	if _, needsValue := errors.AsType[*pflag.ValueRequiredError](err); needsValue {
		if len(words) == 1 || strings.HasPrefix(words[1].text, "--") {
			return 0, flag.span.Errorf("%s needs a value", flag.text)
		}
		used, err = 2, set.Parse([]string{flag.text, words[1].text})
	}
	last := words[used-1]
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return 0, last.span.Errorf("this is not a value of --%s", invalid.GetFlag().Name).WithHint("%v", invalid.Unwrap())
	}
	if err != nil {
		return 0, unknownFlag(set, flag)
	}
	if slices.Contains(Sources(l.Options), sparql2dl.File("-")) {
		return 0, last.span.Errorf("a case cannot read standard input").WithHint("put the data in a file")
	}
	return used, nil
}

func unknownFlag(set *pflag.FlagSet, flag word) error {
	written, _, _ := strings.Cut(flag.text, "=")
	problem := flag.span.Errorf("a case has no flag %s", written)
	var names []string
	set.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	if nearest, ok := message.Nearest(strings.TrimLeft(written, "-"), names); ok {
		return problem.WithHint("did you mean --%s?", nearest)
	}
	return problem.WithHint("it takes --%s", strings.Join(names, ", --"))
}

// flagLines returns what follows "sparql2dl:" in the comments that start with
// it. It passes over strings and IRIs, in which # starts no comment.
func flagLines(file *source.File) (lines []source.Span) {
	for text, at := file.Text, 0; at < len(text); {
		switch text[at] {
		case '#':
			end := lexical.LineEnd(text, at)
			if rest, ok := strings.CutPrefix(strings.TrimLeft(text[at:end], "# \t"), "sparql2dl:"); ok {
				lines = append(lines, file.Span(end-len(rest), end))
			}
			at = end
		case '"', '\'':
			length, _ := lexical.QuotedLength(text[at:])
			at += max(length, 1)
		case '<':
			if end := at + 1 + strings.IndexAny(text[at+1:], "<> \t\r\n"); text[end] == '>' {
				at = end
			}
			at++
		case '\\': // in a prefixed name
			at += 2
		default:
			at++
		}
	}
	return lines
}

// splitWords splits a line as a shell would, but expands nothing. A backslash
// escapes only a space or a quote. Any other separates folders, on every system.
func splitWords(line source.Span) (words []word, err error) {
	text := line.File.Text[:line.End]
	for at := line.Start; ; {
		at = len(text) - len(strings.TrimLeft(text[at:], " \t"))
		if at == len(text) || text[at] == '#' {
			return words, nil
		}
		start, opened, quote := at, 0, byte(0)
		var letters []byte
		for ; at < len(text) && (quote != 0 || !lexical.IsSpace(text[at])); at++ {
			switch c := text[at]; {
			case quote == 0 && (c == '"' || c == '\''):
				opened, quote = at, c
			case quote != 0 && c == quote:
				quote = 0
			case c == '\\' && quote != '\'' && at+1 < len(text) && strings.IndexByte(` "'`, text[at+1]) >= 0:
				at++
				letters = append(letters, text[at])
			case c == '\\':
				letters = append(letters, '/')
			default:
				letters = append(letters, c)
			}
		}
		if quote != 0 {
			return nil, line.File.Span(opened, opened+1).Errorf("this quote is not closed on its line")
		}
		words = append(words, word{string(letters), line.File.Span(start, at)})
	}
}

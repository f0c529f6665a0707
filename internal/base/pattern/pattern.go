// Package pattern runs the regular expressions of XPath
// (https://www.w3.org/TR/xpath-functions-31/#regex-syntax).
//
// The dialect differs from Go's in many small ways, so an expression is parsed
// in full and written out again, with every character class as a plain list of
// ranges. Go's regexp runs the result in linear time. What it cannot run,
// back-references and very large counts, goes to a backtracking matcher that
// has a time limit.
package pattern

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"
	"unicode"

	"github.com/dlclark/regexp2/v2"

	"github.com/sparql2dl/sparql2dl/internal/base/guard"
)

// ErrLimit is wrapped by the errors that blame size or time, not syntax.
var ErrLimit = errors.New("a regular expression passes the limit")

const (
	backtrackingTime = 5 * time.Second
	// So many steps may take long enough to need watching for cancellation.
	longWork = 1 << 22
)

// A Dialect says which expressions are valid.
type Dialect uint8

// The dialects.
const (
	// XPath is the standard's.
	XPath Dialect = iota
	// Extended adds what published queries use: \b, \B, and a backslash before
	// any character that is not a letter or a digit.
	Extended
)

// A Pattern is a compiled expression with its flags.
type Pattern struct {
	source       string
	dialect      Dialect
	quoted       bool // by the flag q, so that replacements are plain text too
	plain        bool // source matches only itself
	groups       int
	matchesEmpty bool
	seesLines    bool
	seesWords    bool

	weight int // about how many steps a character of text may cost

	linear *regexp.Regexp
	// resuming is linear after any one character, so that ^ and \b see what
	// comes before the middle of a text. It is nil if the expression has neither.
	resuming     *regexp.Regexp
	backtracking *regexp2.Regexp
}

// Compile compiles an expression with any of the flags s, m, i, x and q.
func Compile(source, flags string, dialect Dialect) (*Pattern, error) {
	t, err := translate(source, flags, dialect, linear)
	if err != nil {
		return nil, err
	}
	p := &Pattern{source: source, dialect: dialect, quoted: t.quoted, groups: len(t.closed), seesLines: t.seesLines, seesWords: t.seesWords}
	p.plain = !t.ignoreCase && (t.quoted || !t.freeSpacing && !strings.ContainsAny(source, metacharacters))
	if p.plain {
		p.matchesEmpty = source == ""
		return p, nil
	}
	if !t.refersBack {
		p.compileLinear(t)
	}
	if p.linear == nil || p.seesLines || p.seesWords {
		if err := p.compileBacktracking(flags); err != nil {
			return nil, err
		}
	}
	p.matchesEmpty, err = p.match("")
	return p, err
}

// compileLinear leaves p.linear nil if the expression is too large for package regexp.
func (p *Pattern) compileLinear(t *translator) {
	var err error
	if t.looksBack {
		if p.resuming, err = regexp.Compile("(?s:.)(?:" + string(t.out) + ")"); err != nil {
			return
		}
	}
	p.linear, _ = regexp.Compile(string(t.out))
	p.weight = len(p.source) * max(t.largestCount, 1)
}

func (p *Pattern) compileBacktracking(flags string) error {
	t, err := translate(p.source, flags, p.dialect, backtracking)
	if err != nil {
		return err
	}
	if p.backtracking, err = regexp2.Compile(string(t.out)); err != nil {
		return fmt.Errorf("%w on its size", ErrLimit)
	}
	p.backtracking.MatchTimeout = backtrackingTime
	return nil
}

// isLinear reports whether package regexp can search text. It takes a final
// line feed to start one more line, which XPath does not, and its words have
// ASCII letters only.
func (p *Pattern) isLinear(text string) bool {
	switch {
	case p.seesLines && strings.HasSuffix(text, "\n"):
		return false
	case p.seesWords && strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }):
		return false
	}
	return p.linear != nil
}

// Match reports whether p matches anywhere in text.
func (p *Pattern) Match(ctx context.Context, text string) (bool, error) {
	if p.isQuick(text) {
		return p.match(text)
	}
	return guard.Await(ctx, func() (bool, error) { return p.match(text) })
}

func (p *Pattern) isQuick(text string) bool {
	return p.plain || p.isLinear(text) && len(text)*p.weight < longWork
}

func (p *Pattern) match(text string) (bool, error) {
	switch {
	case p.plain:
		return strings.Contains(text, p.source), nil
	case p.isLinear(text):
		return p.linear.MatchString(text), nil
	default:
		found, err := p.backtracking.MatchString(text)
		return found, p.gaveUp(err)
	}
}

func (p *Pattern) gaveUp(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, regexp2.ErrMatchTimeout):
		return fmt.Errorf("%w of %v for one search that backtracks: %.60q", ErrLimit, backtrackingTime, p.source)
	default:
		return fmt.Errorf("%w on memory for backtracking: %.60q", ErrLimit, p.source)
	}
}

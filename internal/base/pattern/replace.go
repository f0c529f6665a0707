package pattern

import (
	"context"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/guard"
)

// Errors of [Pattern.Replace].
var (
	ErrMatchesEmpty = errors.New("the expression matches the empty string")
	ErrReplacement  = errors.New(`in a replacement, $ needs a digit after it, and \ needs $ or \`)
	ErrTooLong      = errors.New("the result is too long")
)

// Replace appends to buf the text with each match replaced. In replacement, $N
// stands for a group. It gives up once buf is longer than limit.
func (p *Pattern) Replace(ctx context.Context, buf []byte, text, replacement string, limit int) ([]byte, error) {
	if p.matchesEmpty {
		return buf, ErrMatchesEmpty
	}
	if !p.quoted && !p.isReplacement(replacement) {
		return buf, ErrReplacement
	}
	if p.isQuick(text) {
		return p.replace(ctx, buf, text, replacement, limit)
	}
	return guard.Await(ctx, func() ([]byte, error) { return p.replace(ctx, buf, text, replacement, limit) })
}

func (p *Pattern) replace(ctx context.Context, buf []byte, text, replacement string, limit int) ([]byte, error) {
	copied := 0
	err := p.eachMatch(ctx, text, func(spans []int) bool {
		buf = p.expand(append(buf, text[copied:spans[0]]...), replacement, text, spans, limit)
		copied = spans[1]
		return len(buf) <= limit
	})
	if buf = append(buf, text[copied:]...); len(buf) > limit {
		return buf, ErrTooLong
	}
	return buf, err
}

// eachMatch yields the start and end of every match and of its groups, with -1
// for a group that took no part.
func (p *Pattern) eachMatch(ctx context.Context, text string, yield func(spans []int) bool) error {
	switch {
	case p.plain:
		var span [2]int
		for from := 0; from <= len(text); from = resumeAfter(text, span[:]) {
			at := strings.Index(text[from:], p.source)
			span = [2]int{from + at, from + at + len(p.source)}
			if at < 0 || !yield(span[:]) {
				break
			}
		}
		return nil
	case p.isLinear(text):
		spans := p.linear.FindStringSubmatchIndex(text)
		for spans != nil && yield(spans) && ctx.Err() == nil {
			spans = p.nextMatch(text, resumeAfter(text, spans))
		}
		return context.Cause(ctx)
	default:
		return p.eachBacktrackingMatch(ctx, text, yield)
	}
}

// resumeAfter returns where the search goes on after a match: at its end, or a
// character later if it was empty. That may be past the end of the text.
func resumeAfter(text string, spans []int) int {
	start, end := spans[0], spans[1]
	if start < end {
		return end
	}
	_, size := utf8.DecodeRuneInString(text[end:])
	return end + max(size, 1)
}

// nextMatch finds a match in the middle of a text. Package regexp would only
// list them all, in many times the memory of the text.
func (p *Pattern) nextMatch(text string, from int) []int {
	if from > len(text) {
		return nil
	}
	matcher := p.linear
	if p.resuming != nil {
		_, size := utf8.DecodeLastRuneInString(text[:from])
		matcher, from = p.resuming, from-size
	}
	spans := matcher.FindStringSubmatchIndex(text[from:])
	for i := range spans {
		if spans[i] >= 0 {
			spans[i] += from
		}
	}
	if spans != nil && p.resuming != nil {
		_, size := utf8.DecodeRuneInString(text[spans[0]:])
		spans[0] += size
	}
	return spans
}

func (p *Pattern) eachBacktrackingMatch(ctx context.Context, text string, yield func(spans []int) bool) error {
	var spans []int
	match, err := p.backtracking.FindStringMatch(text)
	for ; match != nil && ctx.Err() == nil; match, err = p.backtracking.FindNextMatch(match) {
		spans = spans[:0]
		for _, group := range match.Groups() {
			start, length := -1, 0
			if len(group.Captures) > 0 {
				start, length = group.ByteRange()
			}
			spans = append(spans, start, start+length)
		}
		if !yield(spans) {
			break
		}
	}
	if err != nil {
		return p.gaveUp(err)
	}
	return context.Cause(ctx)
}

func (p *Pattern) isReplacement(text string) bool {
	for {
		at := strings.IndexAny(text, `$\`)
		if at < 0 || at == len(text)-1 {
			return at < 0
		}
		next, size := utf8.DecodeRuneInString(text[at+1:])
		isGroup := text[at] == '$' && isDigit(text[at+1])
		isEscape := text[at] == '\\' && (next == '$' || next == '\\' || p.dialect.escapes(next))
		if !isGroup && !isEscape {
			return false
		}
		text = text[at+1+size:]
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// expand appends the replacement for one match.
func (p *Pattern) expand(buf []byte, replacement, text string, spans []int, limit int) []byte {
	for !p.quoted && len(buf) <= limit {
		at := strings.IndexAny(replacement, `$\`)
		if at < 0 {
			break
		}
		buf = append(buf, replacement[:at]...)
		if replacement[at] == '\\' {
			buf, replacement = append(buf, replacement[at+1]), replacement[at+2:]
			continue
		}
		var group int
		if group, replacement = groupNumber(replacement[at+1:], max(p.groups, 9)); group <= p.groups && spans[2*group] >= 0 {
			buf = append(buf, text[spans[2*group]:spans[2*group+1]]...)
		}
	}
	return append(buf, replacement...)
}

// groupNumber reads one digit, and further ones while the number stays within most.
func groupNumber(text string, most int) (n int, rest string) {
	n, rest = int(text[0]-'0'), text[1:]
	for rest != "" && isDigit(rest[0]) && n*10+int(rest[0]-'0') <= most {
		n, rest = n*10+int(rest[0]-'0'), rest[1:]
	}
	return n, rest
}

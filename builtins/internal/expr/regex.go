package expr

import (
	"errors"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/pattern"
)

// patterns are those that one call has compiled. Most calls only ever see one.
type patterns struct {
	last     patternKey
	compiled *pattern.Pattern // of last; nil if that is invalid
	earlier  map[patternKey]*pattern.Pattern
}

type patternKey struct{ source, flags string }

const maxPatterns = 1024

// get returns the pattern in the second argument, with the flags that may
// stand in the given one. It returns nil if they are invalid.
func (p *patterns) get(c *call, flagsAt int) *pattern.Pattern {
	key := patternKey{source: c.args[1].text}
	if flagsAt < len(c.args) {
		key.flags = c.args[flagsAt].text
	}
	if key == p.last && p.earlier != nil {
		return p.compiled
	}
	key = patternKey{strings.Clone(key.source), strings.Clone(key.flags)}
	compiled, found := p.earlier[key]
	if !found {
		var err error
		if compiled, err = pattern.Compile(key.source, key.flags); errors.Is(err, pattern.ErrLimit) {
			c.stop(err)
		}
		if p.earlier == nil || len(p.earlier) == maxPatterns {
			p.earlier = map[patternKey]*pattern.Pattern{}
		}
		p.earlier[key] = compiled
	}
	p.last, p.compiled = key, compiled
	return compiled
}

func regex() strict {
	var cache patterns
	return func(c *call) *value {
		p := cache.get(c, 2)
		if p == nil {
			return failure
		}
		found, err := p.Match(c.ctx, c.args[0].text)
		if err != nil {
			return c.stop(err)
		}
		return truthOf(found)
	}
}

func replace() strict {
	var cache patterns
	return func(c *call) *value {
		p := cache.get(c, 3)
		if p == nil {
			return failure
		}
		switch buf, err := p.Replace(c.ctx, c.buf, c.args[0].text, c.args[2].text, MaxString); {
		case err == nil:
			return c.likeFirst(c.keep(buf))
		case errors.Is(err, pattern.ErrMatchesEmpty), errors.Is(err, pattern.ErrReplacement):
			return failure
		case errors.Is(err, pattern.ErrTooLong):
			return c.stop(ErrStringLimit)
		default:
			return c.stop(err)
		}
	}
}

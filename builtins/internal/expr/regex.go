package expr

import (
	"errors"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/pattern"
)

// Patterns are the regular expressions that one call has compiled. Most calls only ever see one.
type Patterns struct {
	lastKey patternKey
	last    compiledPattern
	earlier map[patternKey]compiledPattern
}

type patternKey struct{ source, flags string }

type compiledPattern struct {
	pattern *pattern.Pattern
	err     error
}

const maxPatterns = 1024

// Get compiles an expression, unless it has done so before.
func (p *Patterns) Get(source, flags string, dialect pattern.Dialect) (*pattern.Pattern, error) {
	if p.lastKey == (patternKey{source, flags}) && p.earlier != nil {
		return p.last.pattern, p.last.err
	}
	key := patternKey{strings.Clone(source), strings.Clone(flags)}
	compiled, found := p.earlier[key]
	if !found {
		compiled.pattern, compiled.err = pattern.Compile(key.source, key.flags, dialect)
		if p.earlier == nil || len(p.earlier) == maxPatterns {
			p.earlier = map[patternKey]compiledPattern{}
		}
		p.earlier[key] = compiled
	}
	p.lastKey, p.last = key, compiled
	return compiled.pattern, compiled.err
}

// pattern returns the expression in the second argument, with the flags that
// may stand in the given one. It returns nil if they are invalid.
func (c *call) pattern(cache *Patterns, flagsAt int) *pattern.Pattern {
	flags := ""
	if flagsAt < len(c.args) {
		flags = c.args[flagsAt].text
	}
	p, err := cache.Get(c.args[1].text, flags, c.env.Dialect())
	switch {
	case err == nil:
		return p
	case errors.Is(err, pattern.ErrLimit):
		c.stop(err)
	default:
		c.reason = reason{err.Error(), inPattern}
	}
	return nil
}

func regex() strict {
	var cache Patterns
	return func(c *call) *value {
		p := c.pattern(&cache, 2)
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
	var cache Patterns
	return func(c *call) *value {
		p := c.pattern(&cache, 3)
		if p == nil {
			return failure
		}
		switch buf, err := p.Replace(c.ctx, c.buf, c.args[0].text, c.args[2].text, MaxString); {
		case err == nil:
			return c.likeFirst(c.keep(buf))
		case errors.Is(err, pattern.ErrMatchesEmpty), errors.Is(err, pattern.ErrReplacement):
			return c.fail(err.Error())
		case errors.Is(err, pattern.ErrTooLong):
			return c.stop(ErrStringLimit)
		default:
			return c.stop(err)
		}
	}
}

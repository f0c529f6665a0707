package expr

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// directionMark stands between a language and a base direction, in a value's tag as in Turtle.
const directionMark = "--"

// language returns a literal's language and base direction. Either may be empty.
func (v *value) language() (language, direction string) {
	if v.kind != tagged {
		return "", ""
	}
	language, direction, _ = strings.Cut(v.tag, directionMark)
	return language, direction
}

func lang(c *call) *value {
	language, _ := c.args[0].language()
	return c.plain(language)
}

func langDir(c *call) *value {
	_, direction := c.args[0].language()
	return c.plain(direction)
}

func hasLangDir(c *call) *value {
	_, direction := c.args[0].language()
	return truthOf(direction != "")
}

// strLang is STRLANG and, with a third argument, STRLANGDIR.
func strLang(c *call) *value {
	if !lexical.IsLanguageTag(c.args[1].text) {
		return c.fail("the second argument is not a language tag")
	}
	tag := strings.ToLower(c.args[1].text)
	if len(c.args) > 2 {
		direction := rdf.Direction(c.args[2].text)
		if direction != rdf.LeftToRight && direction != rdf.RightToLeft {
			return c.fail(`the direction must be "ltr" or "rtl"`)
		}
		tag += directionMark + string(direction)
	}
	return c.term(tagged, c.args[0].text, tag)
}

// langMatches is the basic filtering of RFC 4647.
func langMatches(c *call) *value {
	tag, wanted := c.args[0].text, c.args[1].text
	if wanted == "*" {
		return truthOf(tag != "")
	}
	if len(tag) > len(wanted) && tag[len(wanted)] == '-' {
		tag = tag[:len(wanted)]
	}
	return truthOf(strings.EqualFold(tag, wanted))
}

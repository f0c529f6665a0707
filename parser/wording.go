package parser

import (
	"fmt"
	"strings"
)

// shorten cuts the user's text to what a message can quote.
func shorten(text string) string {
	const longest = 60
	count := 0
	for at, r := range text {
		if count++; count > longest || r == '\n' || r == '\r' {
			return text[:at] + "..."
		}
	}
	return text
}

func quantity(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	default:
		return fmt.Sprintf("%d %ss", n, noun)
	}
}

// either lists choices as in "a, b or c".
func either(choices []string) string {
	if len(choices) < 2 {
		return strings.Join(choices, "")
	}
	last := len(choices) - 1
	return strings.Join(choices[:last], ", ") + " or " + choices[last]
}

package casefile

import "regexp"

var (
	// A program's comments open with "% line 4:" or "% rules.rq:4:".
	lineInComment = regexp.MustCompile(`(?m)^(%.*?(?:line |:))\d+:`)
	// A message has places such as "rules.rq:4:7" and "line 4".
	lineInMessage = regexp.MustCompile(`(\.\w+:|\bline )\d+`)
)

// withoutLineNumbers blanks the line numbers in a program or in messages, which
// move whenever a comment is added to a query or a rule file.
func withoutLineNumbers(extension, text string) string {
	if extension == programFile {
		return lineInComment.ReplaceAllString(text, "$1:")
	}
	return lineInMessage.ReplaceAllString(text, "$1")
}

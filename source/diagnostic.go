package source

import (
	"fmt"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
)

// A Diagnostic is an error or a warning about the user's input.
type Diagnostic struct {
	Position
	Message string
	Excerpt string // the offending line, and carets below it
	Hint    string // what to change
	Warning bool

	format string // of Message, if [Span.Errorf] made it
}

// IsLike reports whether two diagnostics say the same of different places or values.
func (d *Diagnostic) IsLike(other *Diagnostic) bool {
	if d.format == "" || d.format == "%s" || d.format == "%v" {
		return d.Message == other.Message
	}
	return d.format == other.format
}

// WithHint sets what the user should change, and returns d.
func (d *Diagnostic) WithHint(format string, args ...any) *Diagnostic {
	d.Hint = fmt.Sprintf(format, args...)
	return d
}

// AsWarning marks d as not fatal, and returns it.
func (d *Diagnostic) AsWarning() *Diagnostic {
	d.Warning = true
	return d
}

// Error returns the place and the message, then the excerpt and the hint on
// lines of their own.
func (d *Diagnostic) Error() string {
	text := d.Message
	if d.Warning {
		text = "warning: " + text
	}
	if place := d.String(); place != "" {
		text = place + ": " + text
	}
	for _, part := range []string{d.Excerpt, d.Hint} {
		if part != "" {
			text += "\n" + part
		}
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = message.Printable(line)
	}
	return strings.Join(lines, "\n")
}

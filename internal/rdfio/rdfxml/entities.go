package rdfxml

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Entities may add expansionAllowance bytes to a document, and expansionFactor
// more for each byte read. Ontologies that abbreviate every IRI stay below 10.
const (
	expansionAllowance = 8 << 20
	expansionFactor    = 20
	maxEntityDepth     = 64
)

// An entityError says why an entity has no text.
type entityError struct {
	message, hint string
}

func (e *entityError) Error() string { return e.message }

func tooMuchExpansion() error {
	return &entityError{
		fmt.Sprintf("entities expand beyond the limit of %d MiB plus %d times the document's size", expansionAllowance>>20, expansionFactor),
		"write the text out in place of entities that repeat each other",
	}
}

type entity struct {
	value    string // as declared
	external bool
}

// entities holds those of the internal DTD subset. Each is expanded when it is
// first used, so one that is faulty but unused does no harm.
type entities struct {
	declared map[string]entity
	expanded map[string]string // the decoder's table
	failed   map[string]error
	added    int64 // bytes, by all expansion so far
	limit    int64
}

// declare reads the entities of a DOCTYPE, whose comments are already gone. It
// reports whether there are default values for attributes, which are not applied.
func (e *entities) declare(doctype string) (hasDefaults bool) {
	_, rest := cutUnquoted(doctype, '[')
	for rest != "" {
		var declaration string
		_, rest = cutUnquoted(rest, '<')
		declaration, rest = cutUnquoted(rest, '>')
		hasDefaults = hasDefaults || strings.HasPrefix(declaration, "!ATTLIST") && strings.ContainsAny(declaration, `"'`)
		body, isEntity := strings.CutPrefix(declaration, "!ENTITY")
		body = strings.Trim(body, space)
		end := strings.IndexAny(body, space)
		if !isEntity || end < 0 {
			continue
		}
		name, value := body[:end], strings.TrimLeft(body[end:], space)
		if _, repeated := e.declared[name]; repeated || name == "%" {
			continue
		}
		if quote := value[:1]; quote == `"` || quote == "'" {
			value, _, _ = strings.Cut(value[1:], quote)
			e.declared[name] = entity{value: value}
		} else {
			e.declared[name] = entity{external: true}
		}
	}
	return hasDefaults
}

// cutUnquoted cuts text around the first separator outside quotes.
func cutUnquoted(text string, separator byte) (before, after string) {
	var quote byte
	for i := range len(text) {
		switch c := text[i]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == separator:
			return text[:i], text[i+1:]
		}
	}
	return text, ""
}

// use puts an entity in the decoder's table, and charges for its text. If it has
// none, the decoder will stumble over it, unless it stands in a comment or CDATA.
func (e *entities) use(name []byte, bytesRead int64) error {
	e.limit = expansionAllowance + expansionFactor*bytesRead
	text, ok := e.expanded[string(name)]
	if _, declared := e.declared[string(name)]; !ok && declared {
		text, _ = e.text(string(name), 0)
	}
	return e.charge(text)
}

func (e *entities) charge(text string) error {
	if e.added += int64(len(text)); e.added > e.limit {
		return tooMuchExpansion()
	}
	return nil
}

func (e *entities) text(name string, depth int) (string, error) {
	if text, ok := e.expanded[name]; ok {
		return text, nil
	}
	if err := e.failed[name]; err != nil {
		return "", err
	}
	text, err := e.expand(name, depth)
	if err != nil {
		e.failed[name] = err
		return "", err
	}
	e.expanded[name] = text
	return text, nil
}

func (e *entities) expand(name string, depth int) (string, error) {
	declared, ok := e.declared[name]
	value := replaceCharacters(strings.ReplaceAll(declared.value, "\r\n", "\n"))
	switch {
	case !ok:
		return "", &entityError{fmt.Sprintf("the entity &%s; is not declared", name),
			fmt.Sprintf(`write the character itself, or &amp; for "&", or add <!ENTITY %s "…"> to the DOCTYPE; an external DTD is never read`, name)}
	case declared.external:
		return "", &entityError{fmt.Sprintf("the entity &%s; is external, and those are never loaded", name), "put its text in the document"}
	case strings.Contains(value, "<"):
		return "", &entityError{fmt.Sprintf("the entity &%s; holds markup, and only text is supported", name), "write the markup out in its place"}
	case depth >= maxEntityDepth:
		return "", &entityError{fmt.Sprintf("the entity &%s; refers to itself, or nests deeper than the limit of %d", name, maxEntityDepth), "write its text out"}
	}
	return replaceReferences(value, func(inner string) (string, error) {
		if text, ok := character(inner); ok {
			return text, nil
		}
		text, err := e.text(inner, depth+1)
		if err != nil {
			return "", err
		}
		return text, e.charge(text)
	})
}

// replaceCharacters replaces numeric references, which XML does once when an
// entity is declared and again when it is used.
func replaceCharacters(value string) string {
	value, _ = replaceReferences(value, func(name string) (string, error) {
		if text, ok := character(name); ok && name[0] == '#' {
			return text, nil
		}
		return "&" + name + ";", nil
	})
	return value
}

func replaceReferences(value string, replace func(name string) (string, error)) (string, error) {
	var out strings.Builder
	for {
		before, rest, _ := strings.Cut(value, "&")
		name, rest, found := strings.Cut(rest, ";")
		if !found {
			return out.String() + value, nil
		}
		text, err := replace(name)
		if err != nil {
			return "", err
		}
		out.WriteString(before)
		out.WriteString(text)
		value = rest
	}
}

// character returns what a numeric or predefined reference stands for.
func character(name string) (string, bool) {
	switch name {
	case "amp":
		return "&", true
	case "lt":
		return "<", true
	case "gt":
		return ">", true
	case "quot":
		return `"`, true
	case "apos":
		return "'", true
	}
	digits, numeric := strings.CutPrefix(name, "#")
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	return string(rune(code)), numeric && err == nil && utf8.ValidRune(rune(code))
}

package rdfxml

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
)

// A canonicaliser writes Exclusive XML Canonicalization, with comments: sorted
// attributes, no empty-element tags, and each namespace declared where it is
// first used.
type canonicaliser struct {
	strings.Builder
	declared bindings
	marks    []int
}

// xmlLiteral reads the rest of the current element, and returns its canonical form.
func (p *parser) xmlLiteral() (string, error) {
	c := &canonicaliser{declared: bindings{current: map[string]string{"xml": xmlNamespace}}}
	for c.Len() <= read.MaxTokenSize {
		token, err := p.next()
		if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case *element:
			c.startTag(token)
		case xml.EndElement:
			if len(c.marks) == 0 {
				return c.String(), nil
			}
			c.endTag(name{prefix: token.Name.Space, local: token.Name.Local})
		case xml.CharData:
			c.escape(string(token), "&<>\r")
		case xml.Comment:
			c.WriteString("<!--" + withLineFeeds(token) + "-->")
		case xml.ProcInst:
			c.WriteString("<?" + strings.TrimSuffix(token.Target+" "+withLineFeeds(token.Inst), " ") + "?>")
		}
	}
	return "", p.literalTooLong()
}

func withLineFeeds(text []byte) string { return strings.ReplaceAll(string(text), "\r\n", "\n") }

func (c *canonicaliser) startTag(e *element) {
	c.marks = append(c.marks, c.declared.mark())
	c.WriteString("<" + e.String())
	used := []name{e.name}
	for _, a := range e.attributes {
		if a.prefix != "" {
			used = append(used, a.name)
		}
	}
	slices.SortFunc(used, func(a, b name) int { return cmp.Compare(a.prefix, b.prefix) })
	for _, n := range used {
		if c.declared.current[n.prefix] != n.namespace {
			c.declared.bind(n.prefix, n.namespace)
			c.attribute(strings.TrimSuffix("xmlns:"+n.prefix, ":"), n.namespace)
		}
	}
	slices.SortFunc(e.attributes, func(a, b attribute) int {
		return cmp.Or(cmp.Compare(a.namespace, b.namespace), cmp.Compare(a.local, b.local))
	})
	for _, a := range e.attributes {
		c.attribute(a.String(), a.value)
	}
	c.WriteByte('>')
}

func (c *canonicaliser) endTag(n name) {
	last := len(c.marks) - 1
	c.declared.restore(c.marks[last])
	c.marks = c.marks[:last]
	c.WriteString("</" + n.String() + ">")
}

func (c *canonicaliser) attribute(name, value string) {
	c.WriteString(" " + name + `="`)
	c.escape(value, "&<\"\t\n\r")
	c.WriteByte('"')
}

func (c *canonicaliser) escape(text, special string) {
	references := [...]string{"&amp;", "&lt;", "&gt;", "&quot;", "&#x9;", "&#xA;", "&#xD;"}
	for i := range len(text) {
		if strings.IndexByte(special, text[i]) < 0 {
			c.WriteByte(text[i])
		} else {
			c.WriteString(references[strings.IndexByte("&<>\"\t\n\r", text[i])])
		}
	}
}

package pattern

import (
	_ "embed"
	"strconv"
	"strings"
	"unicode"
)

// class = '[' '^'? member+ ('-' class)? ']', whose '[' is read.
func (t *translator) class() runeSet {
	t.descend()
	negated := t.accept("^")
	set := t.member()
	for t.rest != "" && !t.atEndOfMembers() {
		if set = append(set, t.member()...); len(set) > 1<<16 {
			set = set.merged()
		}
	}
	if set = set.merged(); negated {
		set = set.complement()
	}
	if t.accept("-[") {
		set = append(set.complement(), t.class()...).merged().complement()
	}
	if !t.accept("]") {
		t.fail(`[ is not closed; write \[ to match it`)
	}
	t.depth--
	return set
}

func (t *translator) atEndOfMembers() bool {
	return strings.HasPrefix(t.rest, "]") || strings.HasPrefix(t.rest, "-[")
}

// member = character ('-' character)? | escape
func (t *translator) member() runeSet {
	set, isCharacter := t.character()
	if !isCharacter {
		return set
	}
	if !t.atEndOfMembers() && t.accept("-") {
		if t.atEndOfMembers() {
			return append(t.withCases(set), single('-')...)
		}
		last, isCharacter := t.character()
		if !isCharacter || last[0].first < set[0].first {
			t.fail(`a range needs a lower and then a higher character; write \- to match a hyphen`)
			return nil
		}
		set[0].last = last[0].last
	}
	return t.withCases(set)
}

func (t *translator) character() (set runeSet, isCharacter bool) {
	r := t.next()
	if r == '\\' {
		return t.escape()
	}
	if r == '[' || r == ']' {
		t.fail(`%c cannot stand here; write \%c to match it`, r, r)
	}
	return single(r), true
}

func (t *translator) withCases(set runeSet) runeSet {
	if t.ignoreCase {
		return set.withCaseVariants()
	}
	return set
}

// escape reads what follows a backslash.
func (t *translator) escape() (set runeSet, isCharacter bool) {
	if t.rest == "" {
		t.fail(`\ ends the expression; write \\ to match it`)
		return nil, false
	}
	r := t.next()
	if at := strings.IndexRune("nrt", r); at >= 0 {
		return single(rune("\n\r\t"[at])), true
	}
	if strings.ContainsRune(metacharacters+"-", r) || t.dialect.escapes(r) {
		return single(r), true
	}
	switch r {
	case 's', 'S':
		set = oneOf(" \t\n\r")
	case 'd', 'D':
		set = fromTables(unicode.Nd)
	case 'w', 'W':
		set = fromTables(unicode.L, unicode.M, unicode.N, unicode.S)
	case 'i', 'I':
		set = nameStart()
	case 'c', 'C':
		set = append(nameStart(), runeSet{{'-', '.'}, {'0', '9'}, {0xB7, 0xB7}, {0x300, 0x36F}, {0x203F, 0x2040}}...).merged()
	case 'p', 'P':
		set = t.property()
	default:
		t.fail(`\%c is not an escape in XPath`, r)
	}
	if unicode.IsUpper(r) {
		return set.complement(), false
	}
	return set, false
}

// escapes reports whether the dialect lets a backslash stand before r, though XPath may not.
func (d Dialect) escapes(r rune) bool {
	return d == Extended && !unicode.IsLetter(r) && !unicode.IsDigit(r)
}

// nameStart returns the characters that may start an XML name.
func nameStart() runeSet {
	return runeSet{
		{':', ':'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}, {0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D},
		{0x37F, 0x1FFF}, {0x200C, 0x200D}, {0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF}, {0xF900, 0xFDCF},
		{0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
	}
}

// property = '{' (category | 'Is' block) '}'
func (t *translator) property() runeSet {
	opened := t.accept("{")
	name, rest, closed := strings.Cut(t.rest, "}")
	t.rest = rest
	var set runeSet
	if block, ok := strings.CutPrefix(name, "Is"); ok {
		set = blockNamed(block)
	} else if table := unicode.Categories[name]; table != nil {
		set = fromTables(table)
	}
	if !opened || !closed || set == nil {
		t.fail(`\p needs a category or a block, such as \p{Lu} or \p{IsCyrillic}`)
	}
	return set
}

//go:embed blocks.txt
var blocks string

func blockNamed(name string) (set runeSet) {
	for line := range strings.Lines(blocks) {
		if bounds, ok := strings.CutSuffix(strings.TrimSpace(line), " "+name); ok && line[0] != '#' {
			from, to, _ := strings.Cut(bounds, " ")
			first, _ := strconv.ParseInt(from, 16, 32)
			if last, err := strconv.ParseInt(to, 16, 32); err == nil {
				set = append(set, runeRange{rune(first), rune(last)})
			}
		}
	}
	return set
}

package pattern

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	metacharacters = `.\?*+{}()|^$[]`
	maxDepth       = 200     // of nested groups and classes
	maxTranslation = 4 << 20 // bytes
)

// A matcher is what runs a translation.
type matcher uint8

const (
	linear matcher = iota
	backtracking
)

// A translator parses an XPath expression and writes it for a matcher.
// At the first error it drops the rest, which ends every loop.
type translator struct {
	dotAll, multiline, ignoreCase, freeSpacing, quoted bool

	dialect Dialect
	to      matcher
	rest    string
	depth   int
	err     error

	out          []byte
	closed       []bool // for each group so far, whether its ) was read
	refersBack   bool
	looksBack    bool // it has ^ or \b
	seesWords    bool // it has \b or \B
	seesLines    bool // it has ^ or $ under the flag m
	largestCount int
}

func translate(source, flags string, dialect Dialect, to matcher) (*translator, error) {
	if bad := strings.Trim(flags, "smixq"); bad != "" {
		return nil, fmt.Errorf("%q is not a flag; the flags are s, m, i, x and q", []rune(bad)[0])
	}
	has := func(flag string) bool { return strings.Contains(flags, flag) }
	t := &translator{dotAll: has("s"), multiline: has("m"), ignoreCase: has("i"), freeSpacing: has("x"), quoted: has("q")}
	t.dialect, t.to, t.rest = dialect, to, source
	if t.quoted {
		for t.rest != "" {
			t.write(t.withCases(single(t.next())))
		}
		return t, t.err
	}
	if t.freeSpacing {
		t.rest = withoutSpace(source)
	}
	if t.alternatives(); t.rest != "" {
		t.fail(`) closes no group; write \) to match it`)
	}
	return t, t.err
}

// withoutSpace drops the white space that stands outside classes.
func withoutSpace(source string) string {
	var out []byte
	depth, escaped := 0, false
	for _, c := range []byte(source) {
		switch {
		case depth == 0 && strings.IndexByte(" \t\n\r", c) >= 0:
			continue
		case escaped:
		case c == '[':
			depth++
		case c == ']':
			depth--
		}
		out, escaped = append(out, c), c == '\\' && !escaped
	}
	return string(out)
}

func (t *translator) fail(format string, args ...any) {
	if t.rest = ""; t.err == nil {
		t.err = fmt.Errorf(format, args...)
	}
}

func (t *translator) accept(prefix string) (found bool) {
	t.rest, found = strings.CutPrefix(t.rest, prefix)
	return found
}

func (t *translator) next() rune {
	r, size := utf8.DecodeRuneInString(t.rest)
	t.rest = t.rest[size:]
	return r
}

func (t *translator) emit(text string) { t.out = append(t.out, text...) }

func (t *translator) write(set runeSet) {
	if t.out = set.appendClass(t.out); len(t.out) > maxTranslation {
		t.fail("%w of %d MiB, with its classes written out", ErrLimit, maxTranslation>>20)
	}
}

func (t *translator) descend() {
	if t.depth++; t.depth > maxDepth {
		t.fail("%w of %d nested groups", ErrLimit, maxDepth)
	}
}

// alternatives = (atom quantifier?)* ('|' alternatives)?
func (t *translator) alternatives() {
	for t.rest != "" && t.rest[0] != ')' {
		if t.accept("|") {
			t.emit("|")
			continue
		}
		t.atom()
		t.quantifier()
	}
}

// atom = character | '.' | '^' | '$' | escape | back-reference | class | group
func (t *translator) atom() {
	switch r := t.next(); {
	case r == '(':
		t.group()
	case r == '[':
		t.write(t.class())
	case r == '.' && t.dotAll:
		t.write(runeSet{{0, unicode.MaxRune}})
	case r == '.':
		t.write(oneOf("\n\r").complement())
	case r == '^' || r == '$':
		t.anchor(r)
	case r == '\\' && t.rest != "" && isDigit(t.rest[0]):
		t.backReference()
	case r == '\\' && t.dialect == Extended && t.accept("b"):
		t.wordBoundary(true)
	case r == '\\' && t.dialect == Extended && t.accept("B"):
		t.wordBoundary(false)
	case r == '\\':
		set, _ := t.escape()
		t.write(set)
	case strings.ContainsRune(metacharacters, r):
		t.fail(`%c cannot stand here; write \%c to match it`, r, r)
	default:
		t.write(t.withCases(single(r)))
	}
}

func (t *translator) anchor(r rune) {
	t.looksBack = t.looksBack || r == '^'
	switch {
	case t.multiline && t.to == linear:
		t.emit("(?m:" + string(r) + ")")
		t.seesLines = true
	case t.multiline && r == '^':
		t.emit(`(?:\A|(?<=\n)(?!\z))`)
	case t.multiline:
		t.emit(`(?:(?=\n)|(?<!\n)\z)`)
	case r == '^':
		t.emit(`(?:\A)`)
	default:
		t.emit(`(?:\z)`)
	}
}

// wordBoundary writes \b or \B. A word is letters, marks, digits and underscores, of any script.
func (t *translator) wordBoundary(wanted bool) {
	const word = `[\p{L}\p{M}\p{Nd}\p{Pc}]`
	t.looksBack, t.seesWords = true, true
	switch {
	case t.to == linear && wanted:
		t.emit(`(?:\b)`)
	case t.to == linear:
		t.emit(`(?:\B)`)
	case wanted:
		t.emit(`(?:(?<=` + word + `)(?!` + word + `)|(?<!` + word + `)(?=` + word + `))`)
	default:
		t.emit(`(?:(?<=` + word + `)(?=` + word + `)|(?<!` + word + `)(?!` + word + `))`)
	}
}

// group = '(' '?:'? alternatives ')'
func (t *translator) group() {
	t.descend()
	number, captures := len(t.closed), !t.accept("?:")
	if t.emit("("); captures {
		t.closed = append(t.closed, false)
	} else {
		t.emit("?:")
	}
	if t.accept("?") {
		t.fail("XPath has no look-around, named groups or inline flags; give flags as an argument")
	}
	if t.alternatives(); !t.accept(")") {
		t.fail(`( is not closed; write \( to match it`)
	}
	if t.emit(")"); captures {
		t.closed[number] = true
	}
	t.depth--
}

// back-reference = '\' [1-9] [0-9]*
func (t *translator) backReference() {
	var n int
	if n, t.rest = groupNumber(t.rest, len(t.closed)); n == 0 || n > len(t.closed) || !t.closed[n-1] {
		t.fail(`\%d refers to no group that ends before it`, n)
		return
	}
	flags := ""
	if t.ignoreCase {
		flags = "i"
	}
	// A group that took no part counts as empty.
	t.emit(fmt.Sprintf(`(?:(?(%d)(?%s:\%d)|))`, n, flags, n))
	t.refersBack = true
}

// quantifier = ('?' | '*' | '+' | '{' count (',' count?)? '}') '?'?
func (t *translator) quantifier() {
	switch {
	case t.accept("{"):
		t.counts()
	case t.rest != "" && strings.IndexByte("?*+", t.rest[0]) >= 0:
		t.emit(string(t.next()))
	default:
		return
	}
	if t.accept("?") {
		t.emit("?")
	}
}

func (t *translator) counts() {
	least := t.count()
	switch {
	case t.accept("}"):
		t.emit(fmt.Sprintf("{%d}", least))
	case t.accept(",}"):
		t.emit(fmt.Sprintf("{%d,}", least))
	default:
		comma, most := t.accept(","), t.count()
		if !comma || !t.accept("}") || most < least {
			t.fail("a count is written {n}, {n,} or {n,m}, with n at most m")
		}
		t.emit(fmt.Sprintf("{%d,%d}", least, most))
	}
}

func (t *translator) count() int {
	const maxCount = 1_000_000
	after := strings.TrimLeft(t.rest, "0123456789")
	digits := t.rest[:len(t.rest)-len(after)]
	t.rest = after
	n, _ := strconv.Atoi(digits) // the largest int if it is out of range
	if digits == "" {
		t.fail(`{ starts a count such as {2,5}; write \{ to match it`)
	} else if n > maxCount {
		t.fail("%w of %d on a count", ErrLimit, maxCount)
	}
	t.largestCount = max(t.largestCount, n)
	return n
}

package source

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
)

func spanOf(f *File, text string) Span {
	start := strings.Index(f.Text, text)
	return f.Span(start, start+len(text))
}

func TestPosition(t *testing.T) {
	f := &File{Name: "q.rq", Text: "a\nb\r\nc\rüß d\n"}
	excerpted := &File{Name: "d.ttl", Text: "a\nb", LinesBefore: 9, ColumnsBefore: 4}
	for want, span := range map[string]Span{
		"q.rq:1:1":   spanOf(f, "a"),
		"q.rq:2:1":   spanOf(f, "b"),
		"q.rq:3:1":   spanOf(f, "c"),
		"q.rq:4:4":   spanOf(f, "d"),
		"q.rq:5:1":   f.Span(len(f.Text), len(f.Text)),
		"d.ttl:10:5": spanOf(excerpted, "a"),
		"d.ttl:11:1": spanOf(excerpted, "b"),
		"":           {},
	} {
		if got := span.Position().String(); got != want {
			t.Errorf("%q is at %s, want %s", span.Text(), got, want)
		}
	}
}

func TestSpanTo(t *testing.T) {
	f := &File{Text: "one two three"}
	if got := spanOf(f, "two").To(spanOf(f, "three")).Text(); got != "two three" {
		t.Errorf("got %q", got)
	}
}

func TestDiagnosticText(t *testing.T) {
	f := &File{Name: "q.rq", Text: "ASK {\n\t?b ex:title\n?t }"}
	for want, d := range map[string]*Diagnostic{
		"q.rq:2:5: no ex:\n    ?b ex:title\n       ^^^^^^^^\ndeclare it": spanOf(f, "ex:title\n?t").Errorf("no %s", "ex:").WithHint("declare %s", "it"),
		"warning: nowhere":             Span{}.Errorf("nowhere").AsWarning(),
		"d.nt:3: line":                 {Position: Position{"d.nt", 3, 0}, Message: "line"},
		`a\u000Ab: ring \u0007 a bell`: {Position: Position{File: "a\nb"}, Message: "ring \a a bell"},
	} {
		if got := d.Error(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestExcerpt(t *testing.T) {
	long := strings.Repeat("x", 200)
	for _, test := range []struct {
		line        string
		start, end  int
		text, marks string
	}{
		{"a bc d", 2, 4, "a bc d", "  ^^"},
		{"ab", 2, 2, "ab", "  ^"},
		{"ab", -1, 9, "ab", "^^"},
		{"本 本", 4, 7, "本 本", "   ^^"},
		{"\x1b\xff a", 3, 4, `\u001B\xFF a`, "           ^"},
		{long + "!" + long, 200, 201, "..." + long[:80] + "!" + long[:80] + "...", strings.Repeat(" ", 83) + "^"},
	} {
		if got := message.Excerpt(test.line, test.start, test.end); got != "    "+test.text+"\n    "+test.marks {
			t.Errorf("message.Excerpt(%q, %d, %d) =\n%s", test.line, test.start, test.end, got)
		}
	}
}

func FuzzExcerpt(f *testing.F) {
	f.Add("a\u202Eb\n", 2, 3)
	f.Add(strings.Repeat("é", 200), 201, 1000)
	f.Add("\x80\x80\x80\x80", 3, -5)
	f.Fuzz(func(t *testing.T, line string, start, end int) {
		got := message.Excerpt(line, start, end)
		text, marks, _ := strings.Cut(got, "\n")
		if !utf8.ValidString(got) || strings.ContainsFunc(text+marks, unicode.IsControl) || !strings.HasSuffix(marks, "^") || len(text) > 2000 {
			t.Errorf("got %q", got)
		}
	})
}

func TestNearest(t *testing.T) {
	candidates := []string{"of", "select", "concat", "contains", "count"}
	for word, want := range map[string]string{
		"SELECT": "select", "selcet": "select", "slect": "select", "contain": "contains", "coutn": "count",
		"if": "", "describe": "", "": "",
	} {
		if got, ok := message.Nearest(word, candidates); got != want || ok != (want != "") {
			t.Errorf("message.Nearest(%q) = %q, %t", word, got, ok)
		}
	}
}

package pattern

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/dlclark/regexp2/v2"
)

var matchCases = []struct {
	source, flags string
	yes, no       []string
}{
	{``, "", []string{"", "a"}, nil},
	{`ea`, "", []string{"tea"}, []string{"tEa"}},
	{`^a.c$`, "", []string{"a🍵c"}, []string{"a\nc", "a\rc", "abc\n", "x\nabc"}},
	{`^a.c$`, "s", []string{"a\nc", "a\rc"}, []string{"ac"}},
	{`^b$`, "m", []string{"a\nb\nc", "b"}, []string{"a\rb", "ab"}},
	{`^$`, "m", []string{"", "\n", "a\n\nb", "a\n\n"}, []string{"a\n", "a\nb\n"}},
	{`\n$`, "m", []string{"a\n\n"}, []string{"a\n"}},
	{`^(?:a|bc){2,3}?$`, "", []string{"abc", "aaa"}, []string{"a", "aaaa"}},
	{`^a{02}b{1,}$`, "", []string{"aab"}, []string{"ab"}},
	{`^a{1001}$`, "", []string{strings.Repeat("a", 1001)}, []string{strings.Repeat("a", 1000)}},
	{`^*a`, "", []string{"ba"}, []string{"b"}},
	{`\d`, "", []string{"7", "٣"}, []string{"x", "½"}},
	{`\w`, "", []string{"é", "$", "½"}, []string{"_", "-", " ", "\n"}},
	{`\W`, "", []string{"_", "\U000E0FFF"}, []string{"a"}},
	{`\s`, "", []string{" ", "\r"}, []string{"\f", "\u00A0"}},
	{`^\i\c*$`, "", []string{"_a.1:é-"}, []string{"1a", "a b"}},
	{`^\I\C$`, "", []string{"1 "}, []string{"a ", "11"}},
	{`\p{Lu}`, "i", []string{"É"}, []string{"é"}},
	{`\P{L}`, "", []string{"1"}, []string{"é"}},
	{`\p{Cn}`, "", []string{"\u0378"}, []string{"a"}},
	{`^\p{IsCyrillic}+\p{IsLatin-1Supplement}\p{IsGreek}$`, "", []string{"чайéλ"}, []string{"teaéλ"}},
	{`\p{IsHighSurrogates}`, "", nil, []string{"\uFFFD", "🍵"}},
	{`[a-z-[aeiou]]`, "", []string{"t"}, []string{"e", "-"}},
	{`[a-z-[a-f-[c]]]`, "", []string{"c", "g"}, []string{"b"}},
	{`[^a-c-[x]]`, "", []string{"d"}, []string{"b", "x"}},
	{`[a-[a]]`, "", nil, []string{"a", ""}},
	{`[\d-[3]]`, "", []string{"4"}, []string{"3"}},
	{`^[-a][a-][\w-.][a^$.|]$`, "", []string{"---^", "aa.|"}, []string{"b--^"}},
	{`[\[-\]]`, "", []string{`\`}, []string{"-"}},
	{`[^\S\n]`, "", []string{" "}, []string{"\n", "a"}},
	{`é[j-l]`, "i", []string{"ÉK", "é\u212A"}, []string{"ek"}},
	{`[^q]`, "i", []string{"r"}, []string{"q", "Q"}},
	{`[A-Z-[IO]]`, "i", []string{"b"}, []string{"i", "O"}},
	{"a b\n{ 2 }[ ]\\ d#", "x", []string{"abb 1#"}, []string{"a bb 1#", "abb 1"}},
	{`a.(b\`, "q", []string{`a.(b\`}, []string{`ax(b\`}},
	{`A .`, "qix", []string{"a ."}, []string{"a."}},
	{`\$\^\-\.\{\}\t`, "", []string{"$^-.{}\t"}, []string{"$^-a{}\t"}},
	{`^(.)(.)\2\1$`, "", []string{"noon", "🍵éé🍵"}, []string{"nooN", "noon\n"}},
	{`^(.)o+\1$`, "i", []string{"nooN"}, []string{"moon"}},
	{`^(a)?b\1$`, "", []string{"aba", "b"}, []string{"ab"}},
	{`^(a)\10$`, "", []string{"aa0"}, []string{"aa"}},
	{`^(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)\10+$`, "", []string{"abcdefghijjj"}, []string{"abcdefghija0"}},
	{`^\/\:\#\_\ \"\’[\/\@]$`, "", []string{`/:#_ "’@`}, []string{`\/:#_ "’@`}},
	{`\btea\b`, "", []string{"tea", "a tea-pot", "é tea", "«tea»"}, []string{"steam", "tea_", "tea2", "étea", "tea\u0301"}},
	{`\bчай\b`, "i", []string{"Чай!"}, []string{"чайник"}},
	{`\Bea\B`, "", []string{"team", "éeaé"}, []string{"tea", "é ea"}},
}

func TestMatch(t *testing.T) {
	for _, c := range matchCases {
		p, err := Compile(c.source, c.flags, Extended)
		if err != nil {
			t.Errorf("%q: %v", c.source, err)
			continue
		}
		for i, text := range append(c.yes, c.no...) {
			if got, err := p.Match(t.Context(), text); err != nil || got != (i < len(c.yes)) {
				t.Errorf("%q with flags %q on %q: %v, %v", c.source, c.flags, text, got, err)
			}
		}
	}
}

func TestInvalid(t *testing.T) {
	for _, source := range strings.Fields(`( ) a) [ [] [^] [a [a- [[a]] ] { } a{ a{,2} a{2,1} a{1 * a** a+?+ |? \ \b \/ \x41 \0 \1 (a\1) (a)\2
		[\1] [z-a] [a-\d] [a-[b]c] \p \p{ \p{Foo} \p{IsFoo} \p{Greek} \pL (?i)a (?=a) (?<n>a)`) {
		if _, err := Compile(source, "", XPath); err == nil || errors.Is(err, ErrLimit) {
			t.Errorf("%q: got %v, want a syntax error", source, err)
		}
	}
	for _, source := range []string{`[\b]`, `\q`, `\é`, `\x41`} {
		if _, err := Compile(source, "", Extended); err == nil {
			t.Errorf("%q is accepted", source)
		}
	}
	if _, err := Compile("a", "igm", Extended); err == nil {
		t.Error("the flag g is accepted")
	}
}

func TestLimits(t *testing.T) {
	for _, source := range []string{strings.Repeat("(", 100_000), strings.Repeat("[a-", 100_000), "a{99999999999999999999}", strings.Repeat(`\w`, 5000)} {
		if _, err := Compile(source, "", XPath); !errors.Is(err, ErrLimit) {
			t.Errorf("%.20q: got %v, want a limit", source, err)
		}
	}
}

func TestEndlessBacktracking(t *testing.T) {
	p, err := Compile(`^(a|aa)+\1b`, "", XPath)
	if err != nil {
		t.Fatal(err)
	}
	p.backtracking.MatchTimeout = 10 * time.Millisecond
	text := strings.Repeat("a", 100) + "cb"
	if _, err := p.Match(t.Context(), text); !errors.Is(err, ErrLimit) {
		t.Errorf("got %v, want a limit", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Replace(ctx, nil, text, "", 1000); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}

func TestReplace(t *testing.T) {
	for _, c := range []struct {
		text, source, flags, replacement, want string
		err                                    error
	}{
		{"a-b--c", `-`, "", `[$0]`, "a[-]b[-][-]c", nil},
		{"aaaaa", `aa`, "", `b`, "bba", nil},
		{"tea", `x`, "", `y`, "tea", nil},
		{"aaa", `^a`, "", `b`, "baa", nil},
		{"éa\néé\n\né", `^é|(a)`, "m", `<$0$1>`, "<é><aa>\n<é>é\n\n<é>", nil},
		{"aaa", `a+?`, "", `b`, "bbb", nil},
		{"xy", `(x)|(y)`, "", `<$1,$2,$3>`, "<x,,><,y,>", nil},
		{"x", `(x)`, "", `$10 $01 $1a`, "x0 x xa", nil},
		{"abcdefghij", `(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)`, "", `$10$11`, "ja1", nil},
		{"x", `x`, "", `\$1\\`, `$1\`, nil},
		{"a.b", `.`, "q", `$1\`, `a$1\b`, nil},
		{"é🍵🍵 oo", `(\S)\1(x)?`, "", `$1$2`, "é🍵 o", nil},
		{"a ab a", `\ba`, "", `x`, "x xb x", nil},
		{"aaa", `\ba`, "", `x`, "xaa", nil},
		{"ab c", `\b`, "", `|`, "|ab| |c|", nil},
		{"éb c", `\b`, "", `|`, "|éb| |c|", nil},
		{"a b", ` `, "", `\/\’`, "a/’b", nil},
		{"x", `x`, "", `a\`, "", ErrReplacement},
		{"x", `y?`, "", ``, "", ErrMatchesEmpty},
		{"x", ``, "", ``, "", ErrMatchesEmpty},
		{"x", `y`, "", `$a`, "", ErrReplacement},
		{"x", `x`, "", `\n`, "", ErrReplacement},
		{"xxxxxxxxxx", `x`, "", `$0$0$0`, "", ErrTooLong},
	} {
		p, err := Compile(c.source, c.flags, Extended)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := p.Replace(t.Context(), nil, c.text, c.replacement, 25); !errors.Is(err, c.err) || err == nil && string(got) != c.want {
			t.Errorf("%q in %q by %q: got %q, %v", c.source, c.text, c.replacement, got, err)
		}
	}
}

func TestSplit(t *testing.T) {
	for _, c := range []struct {
		text, source string
		want         []string
	}{
		{"a;b;;c", `;`, []string{"a", "b", "", "c"}},
		{";a;;", `;`, []string{"", "a"}},
		{";;", `;`, nil},
		{"", `;`, []string{""}},
		{"a1b22c", `\d+`, []string{"a", "b", "c"}},
		{"té", ``, []string{"t", "é"}},
		{"té a", ` *`, []string{"t", "é", "", "a"}},
		{"ab c", `\b`, []string{"ab", " ", "c"}},
		{"aoob", `(o)\1`, []string{"a", "b"}},
	} {
		p, err := Compile(c.source, "", Extended)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := p.Split(t.Context(), c.text); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%q at %q: got %q, %v", c.text, c.source, got, err)
		}
	}
}

// FuzzTranslate checks that a translation is valid for both matchers, and means the same to them.
func FuzzTranslate(f *testing.F) {
	for _, c := range matchCases {
		f.Add(c.source, c.flags, append(c.yes, c.no...)[0])
	}
	f.Fuzz(func(t *testing.T, source, flags, text string) {
		translation, err := translate(source, flags, Extended, linear)
		if err != nil || !utf8.ValidString(source) || !utf8.ValidString(text) || len(translation.out) > 50_000 {
			return
		}
		backtracking, err := regexp2.Compile(string(translation.out))
		if err != nil {
			t.Fatalf("%q: %v", source, err)
		}
		backtracking.MatchTimeout = 100 * time.Millisecond
		want, gaveUp := backtracking.MatchString(text)
		linear, err := regexp.Compile(string(translation.out))
		if err != nil && !translation.refersBack && !strings.Contains(err.Error(), "repeat count") && !strings.Contains(err.Error(), "too ") {
			t.Fatalf("%q: %v", source, err)
		}
		if err != nil || gaveUp != nil || translation.seesWords || translation.seesLines && strings.HasSuffix(text, "\n") {
			return
		}
		p, err := Compile(source, flags, Extended)
		if err != nil {
			t.Fatalf("%q: %v", source, err)
		}
		if got, _ := p.Match(t.Context(), text); got != want {
			t.Errorf("%q with flags %q on %q: the matchers differ", source, flags, text)
		}
		if got, err := p.Replace(t.Context(), nil, text, "<>", 3*len(text)); err == nil && string(got) != linear.ReplaceAllString(text, "<>") {
			t.Errorf("%q: replacing turns %q into %q", source, text, got)
		}
	})
}

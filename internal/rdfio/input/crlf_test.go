package input

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/transform"
)

func TestCRLFIsUndoneOnlyWhereEveryLineHasIt(t *testing.T) {
	for stored, want := range map[string]string{
		"a '''b\r\nc''' .\r\n":   "a '''b\nc''' .\n",
		"a '''b\r\r\nc\r''' .\r": "a '''b\r\nc\r''' .\r",
		"#\ra '''b\rc''' .\r":    "#\na '''b\nc''' .\n",
		"a '''b\rc''' .":         "a '''b\rc''' .",
		"a '''b\r\nc''' .\n":     "a '''b\r\nc''' .\n",
	} {
		if got, err := readAll("a.ttl", stored, Options{}); got != want {
			t.Errorf("%q: got %q, %v; want %q", stored, got, err, want)
		}
		if got, err := readAll("a.ttl", stored, Options{Strict: true}); got != stored {
			t.Errorf("%q: strictly, got %q, %v", stored, got, err)
		}
	}
}

func TestCRLFAcrossReads(t *testing.T) {
	text := strings.Repeat("ab\r\n\r\r\n\n\rc", 2000) + "\r"
	for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
		if got, err := io.ReadAll(transform.NewReader(r, crlfToLF{})); string(got) != strings.ReplaceAll(text, "\r\n", "\n") {
			t.Errorf("got %.50q, %v", got, err)
		}
	}
}

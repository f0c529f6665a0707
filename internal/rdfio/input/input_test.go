package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	triple = "<urn:fig> <urn:note> \"ripe\" .\n"
	// Go has no bzip2 compressor.
	tripleInBzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xe3\x7b\xc5\x69\x00\x00\x04\xd9\x80\x00\x10\x50\x01\x00\x15\x03\xa1\xd6\x00\x20\x00\x21\xa8\x64\xd0\xd3\x26\xd4\x28\x69\xa6\x00\x11\x96\xfa\xc8\xe8\x6c\x23\xcd\x3c\xcd\x59\x1d\x60\x82\x47\xc5\xdc\x91\x4e\x14\x24\x38\xde\xf1\x5a\x40"
)

func fails(t *testing.T, err error, parts ...string) {
	t.Helper()
	if slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(fmt.Sprint(err), part) }) {
		t.Errorf("got %v; want an error with %q", err, parts)
	}
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	fmt.Fprint(w, text)
	w.Close()
	return out.String()
}

func zstandard(text string) string {
	w, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
	return string(w.EncodeAll([]byte(text), nil))
}

func encoded(e encoding.Encoding, text string) string {
	out, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return out
}

func readAll(name, stored string, opts Options) (string, error) {
	s, err := FromReader(name, strings.NewReader(stored), opts)
	if err != nil {
		return "", err
	}
	defer s.Close()
	text, err := io.ReadAll(s)
	return string(text), err
}

// long returns text of several times the size that detection looks at.
func long() string {
	var text strings.Builder
	for i := 0; text.Len() < 3*headSize; i++ {
		fmt.Fprintf(&text, "<urn:fig%d> <urn:note> \"ripe\" .\n", i*7919)
	}
	return text.String()
}

func create(t *testing.T, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestGivesUTF8(t *testing.T) {
	const wide = "#日本\n<urn:fig> <urn:note> \"mûr 🌱\" .\n"
	const western = "<urn:fig> <urn:note> \"mûr\" .\n"
	declared := func(name string) string {
		return "<?xml version='1.0' encoding = '" + name + "'?><r:RDF xmlns:r='urn:r'>mûr</r:RDF>"
	}
	type test struct{ name, stored, encoding, want string }
	tests := []test{
		{"plain", long(), "", long()},
		{"empty", "", "", ""},
		{"gzip", gzipped(long()), "", long()},
		{"gzip members", gzipped(triple) + gzipped(triple), "", triple + triple},
		{"gzip twice", gzipped(gzipped(triple)), "", triple},
		{"zstd", zstandard(long()), "", long()},
		{"zstd after a skippable frame", "\x50\x2a\x4d\x18\x01\x00\x00\x00x" + zstandard(triple), "", triple},
		{"bzip2", tripleInBzip2, "", triple},
		{"UTF-8 mark", byteOrderMark + long(), "", long()},
		{"mark before option", byteOrderMark + wide, "shift_jis", wide},
		{"Latin-1", encoded(charmap.ISO8859_1, western), "Latin-1", western},
		{"Latin-1 late", long() + encoded(charmap.ISO8859_1, western), "iso-8859-1", long() + western},
		{"Latin-1 at the very end", "# caf\xe9", "latin1", "# café"},
		{"UTF-8 beside Latin-1 files", long() + western, "latin1", long() + western},
		{"Windows", "# \x93x\x94", "cp1252", "# “x”"},
		{"Shift JIS", encoded(japanese.ShiftJIS, "#日本"), "Shift_JIS", "#日本"},
		{"declared", encoded(charmap.ISO8859_1, declared("ISO-8859-1")), "koi8-r", declared("ISO-8859-1")},
		{"declared UTF-16", encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), declared("UTF-16")), "", declared("UTF-16")},
		{"falsely declared UTF-16", declared("UTF-16"), "", declared("UTF-16")},
	}
	for _, e := range slices.Concat(unicode.All[1:], utf32.All) {
		text := wide + long() + wide
		tests = append(tests, test{fmt.Sprint(e), encoded(e, text), "", text}, test{fmt.Sprint(e, " in gzip"), gzipped(encoded(e, wide)), "", wide})
	}
	for _, test := range tests {
		if got, err := readAll("a.ttl", test.stored, Options{Encoding: test.encoding}); got != test.want || err != nil {
			t.Errorf("%s: got %.80q, %v; want %.80q", test.name, got, err, test.want)
		}
	}
}

func TestDamagedFiles(t *testing.T) {
	cut := func(text string) string { return text[:len(text)-5] }
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	for _, test := range []struct{ stored, want string }{
		{cut(gzipped(long())), "a.nt: the gzip archive is cut off"},
		{gzipped(triple)[:4], "a.nt: the gzip archive is cut off"},
		{cut(zstandard(long())), "a.nt: the zstd archive is cut off"},
		{cut(tripleInBzip2), "a.nt: the bzip2 archive is cut off"},
		{cut(gzipped(zstandard(long()))), "a.nt: the gzip archive is cut off"},
		{cut(gzipped(long())) + "wrong", "a.nt: the gzip archive is damaged"},
		{gzipped(gzipped(gzipped(gzipped(gzipped(triple))))), "more than 4 times"},
		{"\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00", "above the limit of 512 MiB"},
		{cut(encoded(utf16, triple+triple)), "a.nt:2: the file starts as UTF-16"},
		{encoded(utf16, triple) + "\x00\xd8a\x00", "a.nt:2: the file starts as UTF-16"},
		{`<?xml version="1.0" encoding="runes"?><a/>`, `unknown encoding "runes"`},
	} {
		_, err := readAll("a.nt", test.stored, Options{})
		fails(t, err, test.want)
	}
}

func TestReadersOwnErrorSurvives(t *testing.T) {
	failure := errors.New("connection lost")
	_, err := FromReader("a.gz", io.MultiReader(strings.NewReader(gzipped(triple)[:20]), iotest.ErrReader(failure)), Options{})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}

func TestProgress(t *testing.T) {
	stored := gzipped(long())
	s, err := Open(create(t, t.TempDir(), "côté #1.NT.GZ", stored), Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if _, err := io.Copy(io.Discard, s); err != nil || s.Size != int64(len(stored)) || s.Consumed() != s.Size {
		t.Errorf("consumed %d of %d, %v; want %d", s.Consumed(), s.Size, err, len(stored))
	}
}

func TestReadText(t *testing.T) {
	readText := func(stored, encoding string) (string, error) {
		file, err := ReadText("-", Options{Stdin: strings.NewReader(stored), Encoding: encoding})
		if err != nil {
			return "", err
		}
		return file.Text, nil
	}
	const latin1 = "ASK {\n  ?é ?p 'caf\xe9' }"
	_, err := readText(latin1, "")
	fails(t, err, "<stdin>:2:13: the byte 0xE9 is not valid UTF-8", `this byte is "é"`, "--encoding latin1")
	_, err = readText("ASK { ?s ?p \x93x\x94 }", "")
	fails(t, err, "--encoding windows-1252")
	_, err = readText("ASK {}", "runes")
	fails(t, err, `there is no encoding "runes"`)
	_, err = readText("<!DOCTYPE html><title>Sign in</title>", "")
	fails(t, err, "an HTML page")
	_, err = newStream("a.rq", strings.NewReader(gzipped(strings.Repeat(" ", 2<<20)))).readText(Options{}, 1<<20)
	fails(t, err, "a.rq: the text is longer than the limit of 1 MiB")
	for stored, want := range map[string]string{"'caf\xe9'": "'café'", "a,b\r\n1,2\r\n": "a,b\n1,2\n", byteOrderMark + "\uFFFD": "\uFFFD"} {
		if got, err := readText(stored, "latin1"); got != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestPathErrors(t *testing.T) {
	folder := t.TempDir()
	create(t, folder, "orchard.ttl", triple)
	create(t, folder, "weeds.nt.gz", triple)
	t.Chdir(folder)
	for path, want := range map[string]string{
		"orchrad.ttl":   "orchrad.ttl: there is no such file\ndid you mean orchard.ttl?",
		"./weeds.nt":    "did you mean ./weeds.nt.gz?",
		"shed/a.ttl":    "the folder shed does not exist either",
		"~/a.ttl":       "$HOME",
		"*.nq":          "did not expand this pattern",
		".":             "this is a folder",
		"":              "the file name is empty",
		"unrelated.ttl": "check the name",
	} {
		_, err := Open(path, Options{})
		fails(t, err, want)
	}
	if _, err := ReadText("absent.rq", Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v is not fs.ErrNotExist", err)
	}
	fails(t, explainPath("a.ttl", &fs.PathError{Err: fs.ErrPermission}), "a.ttl: you do not have permission")
}

func TestExpand(t *testing.T) {
	folder := t.TempDir()
	var want []string
	for _, name := range []string{"A.TTL", "beds/north.nt.gz", "beds/south.jsonld", "z.owl"} {
		want = append(want, create(t, folder, name, ""))
	}
	for _, name := range []string{".hidden.ttl", ".git/a.ttl", "notes/read.txt", "ask.rq", "rows.csv", "package.json"} {
		create(t, folder, name, "")
	}
	if got, err := Expand(folder); !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	for _, path := range []string{"-", filepath.Join(folder, "ask.rq")} {
		if got, err := Expand(path); !slices.Equal(got, []string{path}) {
			t.Errorf("Expand(%s) = %v, %v", path, got, err)
		}
	}
	_, err := Expand(filepath.Join(folder, "notes"))
	fails(t, err, "the folder has no RDF files")
}

func FuzzOpen(f *testing.F) {
	for _, seed := range []string{triple, tripleInBzip2, gzipped(triple), zstandard(triple), "\xff\xfe<\x00", "<?xml encoding='l1'?>\xe9", `{"a": 1}`, "a,b\n1,2"} {
		f.Add(seed, "a.nt", "")
		f.Add(seed, "a", "latin1")
	}
	f.Fuzz(func(t *testing.T, stored, name, encoding string) {
		opts := Options{Encoding: encoding, Strict: true}
		file, textErr := newStream(name, strings.NewReader(stored)).readText(opts, 1<<20)
		if textErr == nil && !utf8.ValidString(file.Text) {
			t.Fatalf("the text %q is not UTF-8", file.Text)
		}
		s, err := FromReader(name, iotest.HalfReader(strings.NewReader(stored)), opts)
		if err != nil {
			return
		}
		defer s.Close()
		text, err := io.ReadAll(io.LimitReader(s, 1<<20))
		if !s.Format.IsGraph() || textErr == nil && string(text) != file.Text {
			t.Fatalf("as %v data: %q, %v; as text: %v", s.Format, text, err, textErr)
		}
	})
}

func BenchmarkPlainFile(b *testing.B) {
	path := filepath.Join(b.TempDir(), "a.nt")
	text := bytes.Repeat([]byte(triple), 1<<20)
	if err := os.WriteFile(path, text, 0o600); err != nil {
		b.Fatal(err)
	}
	buf := make([]byte, 1<<20)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		s, err := Open(path, Options{})
		if err != nil {
			b.Fatal(err)
		}
		for err == nil {
			_, err = s.Read(buf)
		}
		s.Close()
	}
}

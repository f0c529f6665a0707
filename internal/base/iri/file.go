package iri

import (
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"
)

// FromPath returns the file:/// IRI of a local path.
func FromPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	path = filepath.ToSlash(path)
	if !strings.HasPrefix(path, "/") { // a Windows drive
		path = "/" + path
	}
	return "file://" + escapePath(path)
}

// escapePath leaves alone what an IRI can hold, accents included. IRIs are
// compared as text, and <été.ttl> in a query must be the name of that file.
func escapePath(path string) string {
	var escaped strings.Builder
	for path != "" {
		r, size := utf8.DecodeRuneInString(path)
		if isPathChar(r) {
			escaped.WriteRune(r)
		} else {
			for _, c := range []byte(path[:size]) {
				fmt.Fprintf(&escaped, "%%%02X", c)
			}
		}
		path = path[size:]
	}
	return escaped.String()
}

func isPathChar(r rune) bool {
	if r >= utf8.RuneSelf {
		return r != utf8.RuneError && unicode.IsPrint(r)
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("/-._~!$&'()*+,;=:@", r)
}

// ToPath returns the local path that a file IRI names.
func ToPath(iri string) (string, bool) {
	p := split(iri)
	local := p.authority == "" || p.authority == "//" || p.authority == "//localhost"
	if !strings.EqualFold(p.scheme, "file:") || !local {
		return "", false
	}
	path, err := url.PathUnescape(p.path)
	if err != nil {
		path = p.path // a bare % in a file name
	}
	if filepath.VolumeName(strings.TrimPrefix(path, "/")) != "" {
		path = strings.TrimPrefix(path, "/")
	}
	return filepath.FromSlash(path), true
}

package iri

import (
	"net/url"
	"path/filepath"
	"strings"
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
	return (&url.URL{Scheme: "file", Path: path}).String()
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

package remote

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"os"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
)

// hostHeaders are the user's headers for one host. No error here shows a value.
type hostHeaders struct {
	host
	scheme string // "" for either
	header http.Header
}

var (
	headerName  = regexp.MustCompile("^[-!#$%&'*+.^_`|~0-9A-Za-z]+$")
	headerValue = regexp.MustCompile(`^[^\x00-\x08\x0A-\x1F\x7F]*$`)
	// protocolHeaders say how a request is framed, so the user cannot set them.
	protocolHeaders = []string{"Host", "Content-Length", "Content-Type", "Transfer-Encoding", "Connection", "Accept-Encoding"}
)

// ParseHeader reads the value of --header: "HOST Name: value". A value of @FILE is
// the text of that file, which keeps it out of the list of processes.
func ParseHeader(text string) (origin, name, value string, err error) {
	origin, field, _ := strings.Cut(strings.TrimSpace(text), " ")
	name, value, ok := strings.Cut(strings.TrimSpace(field), ":")
	if !ok || strings.HasSuffix(origin, ":") || !headerName.MatchString(name) {
		return "", "", "", errors.New("write --header as 'HOST Name: value', such as 'example.org Authorization: Bearer TOKEN'")
	}
	value = strings.TrimSpace(value)
	if path, inFile := strings.CutPrefix(value, "@"); inFile {
		content, err := os.ReadFile(path)
		if err != nil {
			return "", "", "", fmt.Errorf("the value of the header %s starts with @, and so names a file, which cannot be read: %w", name, errors.Unwrap(err))
		}
		value = strings.TrimSpace(string(content))
	}
	return origin, name, value, nil
}

// SetHeaders gives the headers to send to each origin: a host, a host and a port,
// or either after http:// or https://. It does not allow those hosts. Call it before
// the first request.
func (c *Client) SetHeaders(byOrigin map[string]http.Header) error {
	for _, origin := range slices.Sorted(maps.Keys(byOrigin)) {
		entry := hostHeaders{header: http.Header{}}
		address := origin
		if IsURL(origin) {
			entry.scheme, address, _ = strings.Cut(strings.TrimSuffix(origin, "/"), "://")
		}
		var ok bool
		if entry.host, ok = parseHost(address); !ok || entry.name == "*" {
			return errors.New("a header must be for one host, such as example.org, localhost:8080 or https://example.org")
		}
		for name, values := range byOrigin[origin] {
			if !headerName.MatchString(name) || slices.ContainsFunc(values, func(v string) bool { return !headerValue.MatchString(v) }) {
				return fmt.Errorf("a header for %s has a character that HTTP does not allow there, such as a line break", origin)
			}
			name = http.CanonicalHeaderKey(name)
			if slices.Contains(protocolHeaders, name) {
				return fmt.Errorf("the header %s cannot be set", name)
			}
			entry.header[name] = append(entry.header[name], values...)
		}
		c.headers = append(c.headers, entry)
	}
	return nil
}

func (c *Client) addHeaders(out *http.Request) {
	for _, entry := range c.headers {
		if entry.has(out.URL) && (entry.scheme == "" || strings.EqualFold(entry.scheme, out.URL.Scheme)) {
			maps.Copy(out.Header, entry.header)
		}
	}
}

// withoutSecrets hides the user's header values in a server's text, which may
// repeat them. It also hides their longer words, such as the token after "Bearer".
func (c *Client) withoutSecrets(text string) string {
	const shortestValue, shortestWord, hidden = 3, 7, "***"
	for _, entry := range c.headers {
		for _, value := range slices.Concat(slices.Collect(maps.Values(entry.header))...) {
			if len(value) >= shortestValue {
				text = strings.ReplaceAll(text, value, hidden)
			}
			words := strings.FieldsFunc(value, func(r rune) bool { return strings.ContainsRune(` ;,="/`, r) })
			for i, word := range words {
				if len(word) >= shortestWord || len(word) >= shortestValue && i == len(words)-1 {
					text = strings.ReplaceAll(text, word, hidden)
				}
			}
		}
	}
	return text
}

// userAgent has the version of this module, whether it is the program or a library in it.
var userAgent = sync.OnceValue(func() string {
	const module = "github.com/sparql2dl/sparql2dl"
	version := "devel"
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if m.Path == module && strings.HasPrefix(m.Version, "v") {
				version = m.Version[1:]
			}
		}
	}
	return "sparql2dl/" + version + " (+https://" + module + ")"
})

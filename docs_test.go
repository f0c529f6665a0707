package sparql2dl_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The Go code on the API page is cut from the Examples, which run.
func TestAPIPageQuotesTheExamples(t *testing.T) {
	words := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return strings.Join(strings.Fields(string(text)), " ")
	}
	paths, err := filepath.Glob("example*_test.go")
	if err != nil {
		t.Fatal(err)
	}
	var examples string
	for _, path := range paths {
		examples += words(path)
	}
	blocks := regexp.MustCompile("```go (.*?) ```").FindAllStringSubmatch(words("docs/go-api.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("the page has no Go code")
	}
	for _, block := range blocks {
		if !strings.Contains(examples, block[1]) {
			t.Errorf("no Example has this code: %s", block[1])
		}
	}
}

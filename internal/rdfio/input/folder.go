package input

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Purpose says what a folder was given for, and so which of its files count.
type Purpose uint8

// The purposes.
const (
	ForData     Purpose = iota // RDF files
	ForRules                   // those, and SPARQL files that are not SELECT, ASK or DESCRIBE
	ForChecking                // RDF files, SPARQL files and programs
)

// CatalogName is the file in which Protégé says where the imports of the
// ontologies beside it are.
const CatalogName = "catalog-v001.xml"

// A Lister lists folders. The zero Lister finds data, and warns nobody.
type Lister struct {
	Purpose Purpose
	Warn    func(*source.Diagnostic) // is told of the files that do not count, once for each call
}

// Expand returns the files in and below a folder that serve the purpose, sorted.
// It knows them by their extensions, and passes over what is hidden and over
// links to folders. Any other path, and "-", is returned alone.
func (l Lister) Expand(path string) ([]string, error) {
	if path == "-" {
		return []string{path}, nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, explainPath(path, err)
	}
	if !info.IsDir() {
		return []string{path}, nil
	}
	var found listing
	if err := found.add(path, l.Purpose); err != nil {
		return nil, err
	}
	wording := purposeWording[l.Purpose]
	hint := "a folder gives its " + wording.extensions + ", compressed or not; name any other file by itself"
	if len(found.files) == 0 {
		return nil, errorf(path, "the folder has no %s", wording.files).WithHint("%s", hint)
	}
	if len(found.others) > 0 && l.Warn != nil {
		l.Warn(errorf(path, "%s", describeOthers(path, found.others)).WithHint("%s", hint).AsWarning())
	}
	return found.files, nil
}

var purposeWording = [...]struct{ files, extensions string }{
	ForData:     {"RDF files", ".ttl, .nt, .nq, .trig, .rdf, .owl and .jsonld files"},
	ForRules:    {"rules or RDF files", "RDF files, and the .rq, .ru and .sparql files that hold CONSTRUCT or INSERT"},
	ForChecking: {"queries, programs or RDF files", ".rq, .ru, .sparql and .hex files and those with an RDF extension"},
}

// Expand is [Lister.Expand] for data, without a warning.
func Expand(path string) ([]string, error) { return Lister{}.Expand(path) }

// ExpandAll is [Expand] for queries, rules and programs as well.
func ExpandAll(path string) ([]string, error) { return Lister{Purpose: ForChecking}.Expand(path) }

type listing struct{ files, others []string }

func (l *listing) add(folder string, purpose Purpose) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return explainPath(folder, err)
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."), entry.Name() == CatalogName:
		case entry.IsDir():
			if err := l.add(path, purpose); err != nil {
				return err
			}
		case (entry.Type().IsRegular() || leadsToFile(path)) && purpose.wants(path):
			l.files = append(l.files, path)
		default:
			l.others = append(l.others, path)
		}
	}
	return nil
}

// leadsToFile is true of a broken link too, so that opening it reports it.
func leadsToFile(path string) bool {
	info, err := os.Stat(path)
	return err != nil || info.Mode().IsRegular()
}

func (p Purpose) wants(path string) bool {
	if f, _ := format.ByExtension(path); f.IsGraph() {
		return true
	}
	switch language := LanguageOfName(path); p {
	case ForRules:
		return language == SPARQL && !isQuestion(path)
	case ForChecking:
		return language != RDF
	default:
		return false
	}
}

// isQuestion reports whether a file holds a query that derives no triples.
func isQuestion(path string) bool {
	head, _ := Head(path, Options{}) // reading it for its rules will report the error
	text, _ := skipPrologue(head)
	keyword := strings.ToUpper(firstWord(text))
	return keyword == "SELECT" || keyword == "ASK" || keyword == "DESCRIBE"
}

func describeOthers(folder string, paths []string) string {
	const shown = 3
	var names []string
	for _, path := range paths[:min(len(paths), shown)] {
		name, _ := filepath.Rel(folder, path) // it lies below folder
		names = append(names, message.Printable(filepath.ToSlash(name)))
	}
	if len(paths) == 1 {
		return "1 file in this folder is not read: " + names[0]
	}
	if len(paths) > shown {
		names = append(names, fmt.Sprintf("and %d more", len(paths)-shown))
	}
	return fmt.Sprintf("%d files in this folder are not read: %s", len(paths), strings.Join(names, ", "))
}

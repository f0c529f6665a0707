package input

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/source"
)

// openFile opens anything but a folder. The size of a pipe or device is 0.
func openFile(path string) (file *os.File, size int64, err error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, 0, explainPath(path, err)
	case info.IsDir():
		return nil, 0, errorf(path, "this is a folder, where a file is needed").WithHint("name one of the files in it")
	case info.Mode().IsRegular():
		size = info.Size()
	}
	if file, err = os.Open(path); err != nil {
		return nil, 0, explainPath(path, err)
	}
	return file, size, nil
}

// A pathError is a diagnostic in which errors.Is still finds fs.ErrNotExist.
type pathError struct {
	diagnostic *source.Diagnostic
	cause      error
}

func (e pathError) Error() string { return e.diagnostic.Error() }

func (e pathError) Unwrap() []error { return []error{e.diagnostic, e.cause} }

func explainPath(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	problem := errorf(path, "cannot be read: %v", err)
	switch {
	case path == "":
		problem = errorf("", "the file name is empty").WithHint("if it comes from a shell variable, check that the variable is set")
	case errors.Is(err, fs.ErrNotExist):
		problem = errorf(path, "there is no such file").WithHint("%s", hintForMissing(path))
	case errors.Is(err, fs.ErrPermission):
		problem = errorf(path, "you do not have permission to read this").WithHint("check its owner and mode, and those of the folders above it")
	}
	return pathError{problem, err}
}

func hintForMissing(path string) string {
	folder, name := filepath.Split(path)
	entries, err := os.ReadDir(filepath.Clean(folder))
	switch {
	case strings.Contains(path, "://"):
		return "this takes a local path: download the document first"
	case strings.HasPrefix(path, "~"):
		return "the shell did not expand the ~ here: write $HOME in its place"
	case strings.ContainsAny(name, "*?"):
		return "the shell did not expand this pattern: name the folder, or each file"
	case isList(path):
		return "name one file at a time, as in -d a.ttl -d b.ttl"
	case errors.Is(err, fs.ErrNotExist):
		return "the folder " + filepath.Clean(folder) + " does not exist either"
	}
	var names []string
	for _, entry := range entries {
		if entry.Name() == name {
			return "it is a link whose target is missing"
		}
		names = append(names, entry.Name())
	}
	if meant, ok := message.Nearest(name, names); ok {
		return "did you mean " + folder + meant + "?"
	}
	stem := strings.TrimSuffix(name, filepath.Ext(name)) + "."
	if at := slices.IndexFunc(names, func(other string) bool { return stem != "." && strings.HasPrefix(other, stem) }); at >= 0 {
		return "did you mean " + folder + names[at] + "?"
	}
	return "check the name, and the folder that you are in"
}

// isList reports whether a path is a file's name, a comma or a space, and more.
func isList(path string) bool {
	at := strings.IndexAny(path, ", ")
	info, err := os.Stat(path[:max(at, 0)])
	return err == nil && !info.IsDir()
}

// Expand returns the RDF files in and below a folder, sorted. It knows them by
// their extensions, and passes over what is hidden and over links to folders.
// Any other path, and "-", is returned alone.
func Expand(path string) ([]string, error) {
	files, err := expand(path, isRDFName)
	if err == nil && len(files) == 0 {
		return nil, errorf(path, "the folder has no RDF files").
			WithHint("a folder gives its .ttl, .nt, .nq, .trig, .rdf, .owl and .jsonld files, compressed or not; name any other file by itself")
	}
	return files, err
}

// ExpandAll is [Expand] for queries, rules and programs as well.
func ExpandAll(path string) ([]string, error) {
	files, err := expand(path, func(name string) bool { return isRDFName(name) || LanguageOfName(name) != RDF })
	if err == nil && len(files) == 0 {
		return nil, errorf(path, "the folder has no queries, programs or RDF files").
			WithHint("a folder gives its .rq, .sparql and .hex files and those with an RDF extension; name any other file by itself")
	}
	return files, err
}

func isRDFName(name string) bool {
	f, _ := format.ByExtension(name)
	return f.IsGraph()
}

func expand(path string, wanted func(name string) bool) ([]string, error) {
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
	return appendFiles(nil, path, wanted)
}

func appendFiles(files []string, folder string, wanted func(name string) bool) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, explainPath(folder, err)
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			if files, err = appendFiles(files, path, wanted); err != nil {
				return nil, err
			}
		case wanted(path):
			// A broken link is listed, so that opening it reports it.
			if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
				files = append(files, path)
			}
		}
	}
	return files, nil
}

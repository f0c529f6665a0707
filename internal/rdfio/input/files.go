package input

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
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

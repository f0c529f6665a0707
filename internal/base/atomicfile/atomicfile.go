// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// Write replaces the file at path with what write produces. If that fails, or
// ctx ends first, the file stays as it was. Links are followed and permissions
// kept. A device, a pipe or an open descriptor cannot be replaced, so it is
// written directly.
func Write(ctx context.Context, path string, write func(io.Writer) error) error {
	to, err := locate(path)
	switch {
	case err != nil:
	case to.direct:
		err = to.append(write)
	default:
		err = to.replace(ctx, write)
	}
	return explain(path, err)
}

// Check reports what would keep [Write] from starting, so that a caller can
// find out before long work. It leaves nothing behind.
func Check(path string) error {
	to, err := locate(path)
	if err != nil || to.direct { // opening a pipe would wait for its reader
		return explain(path, err)
	}
	file, err := to.createTemporary()
	if err == nil {
		err = errors.Join(file.Close(), os.Remove(file.Name()))
	}
	return explain(path, err)
}

// explain words an error of the file system, whose path is the temporary one.
func explain(path string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, failed.Err)
	}
	if failed, ok := errors.AsType[*os.LinkError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, failed.Err)
	}
	return err
}

// A target is where a path leads.
type target struct {
	path   string
	old    fs.FileInfo // nil if the file is new
	direct bool
}

func locate(path string) (target, error) {
	old, err := os.Stat(path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return target{}, err
	case err == nil && old.IsDir():
		return target{}, refusal(path, "it is a folder; name a file in it")
	case err == nil && !old.Mode().IsRegular():
		return target{path: path, direct: true}, nil
	}
	path = followLinks(path) // Stat has ruled out a loop
	return target{path: path, old: old, direct: isDescriptor(path)}, nil
}

// followLinks also follows a link whose target does not exist yet. It cleans
// no path, since ".." may come after a link.
func followLinks(path string) string {
	for !isDescriptor(path) {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = folder + next
		}
		path = next
	}
	return path
}

// isDescriptor reports whether path names a file that the shell has opened, as
// /dev/stdout does. Replacing that would lose what else is written to it.
func isDescriptor(path string) bool {
	return strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

func refusal(path, reason string) error {
	return &fs.PathError{Op: "write", Path: path, Err: errors.New(reason)}
}

func (to target) append(write func(io.Writer) error) error {
	file, err := os.OpenFile(to.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return writeAndClose(file, write)
}

func (to target) replace(ctx context.Context, write func(io.Writer) error) error {
	file, err := to.createTemporary()
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	// The process may exit soon after a cancellation, without waiting for write.
	defer context.AfterFunc(ctx, func() { os.Remove(file.Name()) })()
	if err := writeAndClose(file, write); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return os.Rename(file.Name(), to.path)
}

func (to target) createTemporary() (*os.File, error) {
	if to.old != nil { // a rename would get round the file's own permissions
		old, err := os.OpenFile(to.path, os.O_WRONLY, 0)
		if err != nil {
			return nil, err
		}
		old.Close()
	}
	folder, _ := filepath.Split(to.path)
	file, err := os.OpenFile(folder+fmt.Sprintf(".sparql2dl-%016x.tmp", rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, refusal(to.path, "the folder "+filepath.Clean(folder)+" does not exist; create it first")
	}
	if err == nil && to.old != nil {
		_ = file.Chmod(to.old.Mode().Perm()) // some file systems have no permissions to keep
	}
	return file, err
}

func writeAndClose(file *os.File, write func(io.Writer) error) error {
	defer file.Close() // in case write panics
	if err := write(file); err != nil {
		return err
	}
	return file.Close()
}

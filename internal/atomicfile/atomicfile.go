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
)

// Write replaces the file at path with what write produces. If that fails, or
// ctx ends first, the file stays as it was. Links are followed and permissions
// kept. A device or a pipe cannot be replaced, so it is written directly.
func Write(ctx context.Context, path string, write func(io.Writer) error) error {
	if err := replace(ctx, path, write); err != nil {
		if failed, ok := errors.AsType[*fs.PathError](err); ok { // its path is the temporary one
			return fmt.Errorf("cannot write %s: %w", path, failed.Err)
		}
		return err
	}
	return nil
}

func replace(ctx context.Context, path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return writeAndClose(file, write)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}

	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".sparql2dl-%016x.tmp", rand.Uint64()))
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	// The process may exit soon after a cancellation, without waiting for write.
	defer context.AfterFunc(ctx, func() { os.Remove(temporary) })()
	if exists {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	if err := writeAndClose(file, write); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

func writeAndClose(file *os.File, write func(io.Writer) error) error {
	err := write(file)
	if closed := file.Close(); err == nil {
		err = closed
	}
	return err
}

package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// A compressor wraps a writer. Closing what it returns ends the archive.
type compressor func(io.Writer) (io.WriteCloser, error)

// compressorFor returns the compression that a file's name promises, or nil.
func compressorFor(path string) (compressor, error) {
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".gz", ".gzip":
		return func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil }, nil
	case ".zst", ".zstd":
		return func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1)) }, nil
	case ".bz2", ".bzip2", ".xz", ".lzma", ".lz4", ".br", ".zip", ".7z", ".rar", ".tar", ".tgz":
		return nil, fmt.Errorf("%s archives cannot be written; end the name in .gz or .zst, or pipe the output to the archiver", extension)
	default:
		return nil, nil
	}
}

func (c compressor) write(w io.Writer, produce func(io.Writer) error) error {
	if c == nil {
		return produce(w)
	}
	archive, err := c(w)
	if err != nil {
		return err
	}
	if err := produce(archive); err != nil {
		return err
	}
	return archive.Close()
}

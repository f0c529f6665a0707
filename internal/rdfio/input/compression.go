package input

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/source"
)

const (
	// maxLayers allows a .gz that a web server compressed again, and stops an
	// archive that unpacks to itself.
	maxLayers = 4
	// maxZstdWindow is the most memory that a zstd frame may ask for.
	maxZstdWindow = 512 << 20
)

type compression struct {
	name string
	open func(io.Reader) (io.ReadCloser, error)
}

func recogniseCompression(head []byte) (compression, bool) {
	switch magic := string(head[:min(len(head), 4)]); {
	case strings.HasPrefix(magic, "\x1f\x8b"):
		return compression{"gzip", openGzip}, true
	case magic == "\x28\xb5\x2f\xfd", len(magic) == 4 && magic[0]&0xf0 == 0x50 && magic[1:] == "\x2a\x4d\x18": // a frame, or a skippable one
		return compression{"zstd", openZstd}, true
	case "BZh1" <= magic && magic <= "BZh9":
		return compression{"bzip2", openBzip2}, true
	default:
		return compression{}, false
	}
}

func openGzip(r io.Reader) (io.ReadCloser, error) { return gzip.NewReader(r) }

func openBzip2(r io.Reader) (io.ReadCloser, error) { return io.NopCloser(bzip2.NewReader(r)), nil }

func openZstd(r io.Reader) (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

// decompress undoes every layer of compression, and returns the head of the rest.
func (s *Stream) decompress() ([]byte, error) {
	for layer := range maxLayers + 1 {
		head, err := s.peek()
		if layer == 0 && len(head) == 0 && err == nil && isNamedAsArchive(s.Name) {
			return nil, errorf(s.Name, "the archive is cut off: the file is empty").WithHint("download or copy the file again")
		}
		method, compressed := recogniseCompression(head)
		if err != nil || !compressed {
			return head, err
		}
		a := &archive{file: s.Name, method: method.name, packed: s.text}
		unpacked, err := method.open(bufio.NewReaderSize(readerFunc(a.readPacked), headSize))
		if err != nil {
			return nil, a.explain(err)
		}
		a.unpacked = unpacked
		s.text, s.closers = a, append(s.closers, unpacked)
	}
	return nil, errorf(s.Name, "the file is compressed more than %d times over", maxLayers).WithHint("unpack it first")
}

func isNamedAsArchive(name string) bool {
	return format.Extension(name) != strings.ToLower(filepath.Ext(name))
}

// An archive words a decompressor's errors, and tells them from those of the
// reader below it.
type archive struct {
	file, method     string
	packed, unpacked io.Reader
	failure          error // of packed
}

func (a *archive) readPacked(p []byte) (int, error) {
	n, err := a.packed.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		a.failure = err
	}
	return n, err
}

func (a *archive) Read(p []byte) (int, error) {
	n, err := a.unpacked.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = a.explain(err)
	}
	return n, err
}

func (a *archive) explain(err error) error {
	var problem *source.Diagnostic
	switch {
	case a.failure != nil:
		return a.failure
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return errorf(a.file, "the zstd archive needs a window above the limit of %d MiB", maxZstdWindow>>20).
			WithHint("unpack it with zstd -dc --long=31, and pipe that to --data -")
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		problem = errorf(a.file, "the %s archive is cut off", a.method)
	default:
		problem = errorf(a.file, "the %s archive is damaged (%v)", a.method, err)
	}
	return problem.WithHint("download or copy the file again")
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

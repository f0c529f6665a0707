// Package spill holds and sorts more data than fits in memory. What is small
// stays in memory; the rest goes to temporary files that have no name, and so
// do not outlive the process, however it ends.
package spill

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"runtime"
)

// inMemory is the most bytes that a buffer holds back from its file.
const inMemory = 1 << 20

// A Buffer is written once and then read any number of times, also concurrently.
// The zero Buffer is empty. The garbage collector closes one that is forgotten.
type Buffer struct {
	file    *os.File
	flushed int64
	tail    []byte
}

// Write appends to the buffer.
func (b *Buffer) Write(p []byte) (int, error) {
	if b.tail = append(b.tail, p...); len(b.tail) < inMemory {
		return len(p), nil
	}
	if err := b.flush(); err != nil {
		return 0, fmt.Errorf("cannot write a temporary file; set TMPDIR to a folder with room: %w", err)
	}
	return len(p), nil
}

func (b *Buffer) flush() (err error) {
	if b.file == nil {
		if b.file, err = os.CreateTemp("", "sparql2dl-*"); err != nil {
			return err
		}
		if os.Remove(b.file.Name()) != nil { // some systems cannot remove an open file
			runtime.AddCleanup(b, discard, b.file)
		}
	}
	_, err = b.file.Write(b.tail)
	b.flushed, b.tail = b.Len(), b.tail[:0]
	return err
}

func discard(file *os.File) {
	file.Close()
	os.Remove(file.Name())
}

// Len returns the number of bytes written.
func (b *Buffer) Len() int64 { return b.flushed + int64(len(b.tail)) }

// ReadAt implements [io.ReaderAt].
func (b *Buffer) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset < b.flushed {
		if n, err = b.file.ReadAt(p[:min(int64(len(p)), b.flushed-offset)], offset); err != nil {
			return n, fmt.Errorf("cannot read a temporary file: %w", err)
		}
	}
	if n == len(p) {
		return n, nil
	}
	rest, err := bytes.NewReader(b.tail).ReadAt(p[n:], offset+int64(n)-b.flushed)
	return n + rest, err
}

// Reader returns a new reader of all that was written.
func (b *Buffer) Reader() io.Reader { return io.NewSectionReader(b, 0, b.Len()) }

// Close gives up the contents at once.
func (b *Buffer) Close() {
	if b.file != nil {
		b.file.Close()
	}
	*b = Buffer{}
}

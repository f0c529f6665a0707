package token

import (
	"io"
	"runtime/debug"
)

// hugeBuffer is a size that only a giant token needs.
const hugeBuffer = 32 << 20

// Fill reads from r until buffer holds size bytes. It returns io.EOF if r ends
// before that. Unlike io.ReadFull it leaves io.ErrUnexpectedEOF to mean what r
// means by it: that an archive is cut off.
func Fill(r io.Reader, buffer []byte, size int) ([]byte, error) {
	if size > cap(buffer) {
		if cap(buffer) >= hugeBuffer {
			debug.FreeOSMemory() // the buffers outgrown so far are too small to be used again
		}
		// Unlike append, make leaves fresh pages untouched, so room that is never
		// filled costs no memory. The spare eighth saves a copy for a few more bytes.
		buffer = append(make([]byte, 0, size+size/8), buffer...)
	}
	for len(buffer) < size {
		n, err := r.Read(buffer[len(buffer):size])
		buffer = buffer[:len(buffer)+n]
		if err != nil {
			return buffer, err
		}
	}
	return buffer, nil
}

package token

import (
	"io"
	"slices"
)

// Fill reads from r until buffer holds size bytes. It returns io.EOF if r ends
// before that. Unlike io.ReadFull it leaves io.ErrUnexpectedEOF to mean what r
// means by it: that an archive is cut off.
func Fill(r io.Reader, buffer []byte, size int) ([]byte, error) {
	buffer = slices.Grow(buffer, max(size-len(buffer), 0))
	for len(buffer) < size {
		n, err := r.Read(buffer[len(buffer):size])
		buffer = buffer[:len(buffer)+n]
		if err != nil {
			return buffer, err
		}
	}
	return buffer, nil
}

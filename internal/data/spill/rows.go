package spill

import (
	"bufio"
	"context"
	"encoding/binary"
	"io"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Stream calls yield with each of some rows, and stops at the first error.
// It may reuse the slice, but the terms stay valid.
type Stream func(ctx context.Context, yield func(row []rdf.Term) error) error

// Rows is a list of rows of terms in a [Buffer].
type Rows struct {
	width  int
	count  int64
	buffer Buffer
	record []byte
}

// Collect reads a stream of rows that have the given width.
func Collect(ctx context.Context, width int, from Stream) (*Rows, error) {
	rows := &Rows{width: width}
	if err := from(ctx, rows.add); err != nil {
		rows.Close()
		return nil, err
	}
	return rows, nil
}

// add writes the lengths of a row's terms, and then the terms.
func (r *Rows) add(row []rdf.Term) error {
	r.record = r.record[:0]
	for _, t := range row {
		r.record = binary.AppendUvarint(r.record, uint64(len(termkey.Of(t))))
	}
	for _, t := range row {
		r.record = append(r.record, termkey.Of(t)...)
	}
	r.count++
	_, err := r.buffer.Write(r.record)
	return err
}

// Len returns the number of rows.
func (r *Rows) Len() int64 { return r.count }

// Close gives up the rows.
func (r *Rows) Close() { r.buffer.Close() }

// Each is the rows as a [Stream].
func (r *Rows) Each(ctx context.Context, yield func(row []rdf.Term) error) error {
	for c := r.cursor(stretch{rows: r.count}); c.left > 0; {
		if err := c.advance(ctx); err != nil {
			return err
		}
		if err := yield(c.row); err != nil {
			return err
		}
	}
	return nil
}

// A stretch is some consecutive rows.
type stretch struct{ offset, rows int64 }

// A cursor reads a stretch.
type cursor struct {
	from    *bufio.Reader
	left    int64
	row     []rdf.Term
	lengths []uint64
}

func (r *Rows) cursor(s stretch) *cursor {
	const readAhead = 32 << 10
	size := r.buffer.Len() - s.offset
	return &cursor{
		from: bufio.NewReaderSize(io.NewSectionReader(&r.buffer, s.offset, size), int(min(size, readAhead))),
		left: s.rows, row: make([]rdf.Term, r.width), lengths: make([]uint64, r.width),
	}
}

func (c *cursor) advance(ctx context.Context) (err error) {
	const pollEvery = 1 << 10
	if c.left--; c.left%pollEvery == 0 && ctx.Err() != nil {
		return ctx.Err()
	}
	var size uint64
	for i := range c.lengths {
		if c.lengths[i], err = binary.ReadUvarint(c.from); err != nil {
			return err
		}
		size += c.lengths[i]
	}
	text := make([]byte, size)
	if _, err := io.ReadFull(c.from, text); err != nil {
		return err
	}
	for i, length := range c.lengths {
		c.row[i], text = termkey.Borrow(text[:length]), text[length:]
	}
	return nil
}

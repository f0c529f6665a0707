package cluster

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/sparql2dl/sparql2dl/internal/data/spill"
)

// writeBytes is how much a [Writer] gathers for all shards before it sends.
const writeBytes = 8 << 20

// A Writer sends rows to the shards that their keys belong to.
type Writer struct {
	cluster *Cluster
	table   Table
	pending [][]byte // by shard
	size    int
	// Rows counts what each shard has been given.
	Rows []int64
}

// NewWriter returns a Writer, which must be flushed in the end.
func (c *Cluster) NewWriter(t Table) *Writer {
	return &Writer{cluster: c, table: t, pending: make([][]byte, c.Shards()), Rows: make([]int64, c.Shards())}
}

// Add takes a row in the format RowBinary.
func (w *Writer) Add(ctx context.Context, key uint64, row []byte) error {
	shard := w.cluster.ShardOf(key)
	w.pending[shard] = append(w.pending[shard], row...)
	w.Rows[shard]++
	if w.size += len(row); w.size < writeBytes {
		return nil
	}
	return w.Flush(ctx)
}

// Flush sends what has been added.
func (w *Writer) Flush(ctx context.Context) error {
	w.size = 0
	return w.cluster.Each(ctx, func(ctx context.Context, shard int) error {
		rows := w.pending[shard]
		if len(rows) == 0 {
			return nil
		}
		w.pending[shard] = rows[:0]
		return w.cluster.insert(ctx, shard, w.table, rows)
	})
}

// Count runs a SELECT of one UInt64 on a shard.
func (c *Cluster) Count(ctx context.Context, shard int, query string) (int64, error) {
	var reply bytes.Buffer
	if err := c.Query(ctx, shard, query, &reply); err != nil {
		return 0, err
	}
	switch reply.Len() {
	case 0: // a profile may ask for no row in place of 0
		return 0, nil
	case 8:
		return int64(binary.LittleEndian.Uint64(reply.Bytes())), nil
	}
	return 0, c.Garbled(shard)
}

// Numbers runs a SELECT of UInt64 columns on a shard. It takes the whole answer
// before it yields a row, so the server never waits for the caller.
func (c *Cluster) Numbers(ctx context.Context, shard int, query string, width int, yield func(row []uint64) error) error {
	var reply spill.Buffer
	defer reply.Close()
	if err := c.Query(ctx, shard, query, &reply); err != nil {
		return err
	}
	record, row := make([]byte, 8*width), make([]uint64, width)
	if reply.Len()%int64(len(record)) != 0 {
		return c.Garbled(shard)
	}
	from := bufio.NewReader(reply.Reader())
	for range reply.Len() / int64(len(record)) {
		if _, err := io.ReadFull(from, record); err != nil {
			return err
		}
		for i := range row {
			row[i] = binary.LittleEndian.Uint64(record[8*i:])
		}
		if err := yield(row); err != nil {
			return err
		}
	}
	return nil
}

// Garbled returns the error for an answer that cannot be what was asked for.
func (c *Cluster) Garbled(shard int) error {
	return fmt.Errorf("ClickHouse at %s gave an incomplete answer", c.servers[shard])
}

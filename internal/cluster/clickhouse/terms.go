package clickhouse

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// null is the number of the zero Term.
const null = 0

// A dictionary numbers each term by its hash, which takes no round trip, and
// stores every pair of number and term in the cluster. Two terms with one
// number are then two rows with one key, which [dictionary.verify] looks for.
//
// In front of the table is a cache of bounded size, which is written back when
// it is full.
type dictionary struct {
	tuning
	cluster *cluster.Cluster
	table   cluster.Table
	writer  *cluster.Writer // nil until the cache first overflows

	cache  map[uint64]string
	unsent []uint64
	bytes  int
}

func newDictionary(c *cluster.Cluster, tuning tuning) *dictionary {
	return &dictionary{tuning: tuning, cluster: c, cache: map[uint64]string{}}
}

// number returns the number of a term, which may be borrowed.
func (d *dictionary) number(ctx context.Context, t rdf.Term) (uint64, error) {
	const entryBytes = 64
	key := termkey.Of(t)
	if key == "" {
		return null, nil
	}
	id := max(d.hash(key), null+1)
	if cached, ok := d.cache[id]; ok {
		if cached != key {
			return 0, collision(cached, key)
		}
		return id, nil
	}
	d.cache[id], d.unsent = strings.Clone(key), append(d.unsent, id)
	if d.bytes += len(key) + entryBytes; d.bytes < d.cacheBytes {
		return id, nil
	}
	err := d.writeBack(ctx)
	clear(d.cache)
	d.bytes = 0
	return id, err
}

func (d *dictionary) writeBack(ctx context.Context) (err error) {
	if d.writer == nil {
		schema := cluster.Schema{Name: "terms", Columns: "id UInt64, term String", Key: "id", Engine: cluster.MergeTree("ORDER BY id")}
		if d.table, err = d.cluster.Create(ctx, schema); err != nil {
			return err
		}
		d.writer = d.cluster.NewWriter(d.table)
	}
	var row []byte
	for _, id := range d.unsent {
		key := d.cache[id]
		row = append(binary.AppendUvarint(binary.LittleEndian.AppendUint64(row[:0], id), uint64(len(key))), key...)
		if err := d.writer.Add(ctx, id, row); err != nil {
			return err
		}
	}
	d.unsent = d.unsent[:0]
	return d.writer.Flush(ctx)
}

// lookUp returns the term of each number.
func (d *dictionary) lookUp(ctx context.Context, ids []uint64) ([]rdf.Term, error) {
	wanted := make([][]uint64, d.cluster.Shards())
	for _, id := range ids {
		if _, cached := d.cache[id]; !cached && id != null {
			wanted[d.cluster.ShardOf(id)] = append(wanted[d.cluster.ShardOf(id)], id)
		}
	}
	fetched := make([]map[uint64]string, len(wanted))
	err := d.cluster.Each(ctx, func(ctx context.Context, shard int) (err error) {
		fetched[shard], err = d.fetch(ctx, shard, wanted[shard])
		return err
	})
	if err != nil {
		return nil, err
	}
	terms := make([]rdf.Term, len(ids))
	for i, id := range ids {
		key, ok := d.cache[id]
		if !ok && id != null {
			if key, ok = fetched[d.cluster.ShardOf(id)][id]; !ok {
				return nil, d.cluster.Garbled(d.cluster.ShardOf(id))
			}
		}
		terms[i] = termkey.Term(key)
	}
	return terms, nil
}

// fetch asks for numbers in ascending order, so that its statements together read the table at most once.
func (d *dictionary) fetch(ctx context.Context, shard int, ids []uint64) (map[uint64]string, error) {
	const perStatement = 8192 // keeps it below the usual max_query_size
	slices.Sort(ids)
	found := map[uint64]string{}
	for some := range slices.Chunk(slices.Compact(ids), perStatement) {
		var list []byte
		for _, id := range some {
			list = strconv.AppendUint(append(list, ','), id, 10)
		}
		var reply bytes.Buffer
		query := fmt.Sprintf("SELECT id, term FROM %s WHERE id IN (%s)", d.table.Local, list[1:])
		if err := d.cluster.Query(ctx, shard, query, &reply); err != nil {
			return nil, err
		}
		for reply.Len() > 0 {
			id, key, ok := readEntry(&reply)
			if !ok {
				return nil, d.cluster.Garbled(shard)
			}
			if other, seen := found[id]; seen && other != key {
				return nil, collision(other, key)
			}
			found[id] = key
		}
	}
	return found, nil
}

func readEntry(from *bytes.Buffer) (id uint64, key string, ok bool) {
	number := from.Next(8)
	length, err := binary.ReadUvarint(from)
	if err != nil || length > uint64(from.Len()) {
		return 0, "", false
	}
	return binary.LittleEndian.Uint64(number), string(from.Next(int(length))), true
}

// verify fails if any two terms so far have one number. Until the cache first
// overflows, [dictionary.number] has compared them all.
func (d *dictionary) verify(ctx context.Context) error {
	if d.writer == nil {
		return nil
	}
	if err := d.writeBack(ctx); err != nil {
		return err
	}
	return d.cluster.Each(ctx, func(ctx context.Context, shard int) error {
		const termsPerRow = 8 // a term takes this many times the memory of a row of numbers
		for _, ids := range algebra.Ranges(d.writer.Rows[shard]*termsPerRow, d.PassRows) {
			query := fmt.Sprintf("SELECT id FROM %s WHERE id >= %s AND id <= %s GROUP BY id HAVING min(term) != max(term) LIMIT 1",
				d.table.Local, algebra.Constant(ids.First), algebra.Constant(ids.Last))
			err := d.cluster.Numbers(ctx, shard, query, 1, func(shared []uint64) error {
				if _, err := d.fetch(ctx, shard, shared); err != nil { // which names the two
					return err
				}
				return d.cluster.Garbled(shard)
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func collision(a, b string) error {
	return source.Span{}.Errorf("two terms have the same hash: %.200s and %.200s", termkey.Term(min(a, b)), termkey.Term(max(a, b))).
		WithHint("add &seed=1, or any other number, to the URL of --engine")
}

// decoding returns a function that takes rows of numbers and passes them on in
// batches, with their terms, and one that passes on the last batch. The cells
// for which isTerm fails are not looked up.
func (d *dictionary) decoding(ctx context.Context, width int, isTerm func(column int) bool,
	yield func(numbers []uint64, terms []rdf.Term) error,
) (add func([]uint64) error, flush func() error) {
	var numbers, asked []uint64
	rows := 0
	flush = func() error {
		terms, err := d.lookUp(ctx, asked)
		for row := 0; row < rows && err == nil; row++ {
			err = yield(numbers[row*width:][:width], terms[row*width:][:width:width])
		}
		numbers, asked, rows = numbers[:0], asked[:0], 0
		return err
	}
	add = func(row []uint64) error {
		numbers, rows = append(numbers, row...), rows+1
		for column, id := range row {
			if !isTerm(column) {
				id = null
			}
			asked = append(asked, id)
		}
		if rows*max(width, 1) < d.batchCells {
			return nil
		}
		return flush()
	}
	return add, flush
}

func everyColumn(int) bool { return true }

package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/sparql2dl/sparql2dl/source"
)

const (
	createTime = 3 * time.Second
	closeTime  = 20 * time.Second
	// CleanupTime is the longest that a cancelled run takes to drop its tables.
	CleanupTime = createTime + closeTime + time.Second
)

// A Table has a part on every shard.
type Table struct {
	Local string // the name of a shard's own part
	All   string // the name that reads all parts, and routes inserted rows by their key
}

// A Schema describes a table.
type Schema struct {
	Name, Columns, Engine string
	Key                   string // a UInt64 column
}

// MergeTree returns the engine for a table on disk. A run inserts often, and
// has one writer that can wait, so the usual brake on many parts is loosened.
func MergeTree(layout string) string {
	return "MergeTree " + layout + " SETTINGS index_granularity = 1024, parts_to_delay_insert = 1000, parts_to_throw_insert = 100000"
}

// Create makes a table that lasts until [Cluster.Close].
func (c *Cluster) Create(ctx context.Context, schema Schema) (Table, error) {
	if err := ctx.Err(); err != nil {
		return Table{}, err
	}
	t := Table{Local: c.prefix + schema.Name, All: c.prefix + schema.Name}
	c.tables = append(c.tables, t.Local)
	statements := []string{fmt.Sprintf("CREATE TABLE %s (%s) ENGINE = %s", t.Local, schema.Columns, schema.Engine)}
	if c.address.Cluster != "" {
		t.All += "_all"
		c.tables = append(c.tables, t.All)
		statements = append(statements, fmt.Sprintf("CREATE TABLE %s (%s) ENGINE = Distributed('%s', '%s', '%s', %s)",
			t.All, schema.Columns, c.address.Cluster, c.address.Database, t.Local, schema.Key))
	}
	// A CREATE that was given up on could take effect after the DROP, so it gets time to end.
	patient, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(createTime, cancel) })()
	return t, cmp.Or(c.everywhere(func(shard int) error { return c.execAll(patient, shard, statements) })...)
}

// everywhere is [Cluster.Each] for work that one shard's failure must not cut short on the others.
func (c *Cluster) everywhere(work func(shard int) error) []error {
	errs := make([]error, c.Shards())
	var shards sync.WaitGroup
	for shard := range errs {
		shards.Go(func() { errs[shard] = work(shard) })
	}
	shards.Wait()
	return errs
}

func (c *Cluster) execAll(ctx context.Context, shard int, statements []string) error {
	for _, statement := range statements {
		if err := c.Exec(ctx, shard, statement); err != nil {
			return err
		}
	}
	return nil
}

// Close stops the run's statements and drops its tables, on every shard that
// answers. It works after a cancellation too. The error names what is left.
func (c *Cluster) Close() error {
	c.stop(nil)
	defer c.http.CloseIdleConnections()
	if len(c.tables) == 0 {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), closeTime)
	defer cancel()
	c.alive = ctx
	ours := fmt.Sprintf("position(initial_query_id, '%[1]s') = 1 OR position(query_id, '%[1]s') = 1", c.prefix)
	prefix := c.prefix
	c.prefix = "closing_" + prefix // or the KILL would hit itself
	var drops []string
	for _, table := range slices.Backward(c.tables) {
		drops = append(drops, "DROP TABLE IF EXISTS "+table)
	}
	c.tables = nil
	return errors.Join(c.everywhere(func(shard int) error {
		if c.abandoned.Load() {
			_ = c.Exec(ctx, shard, "KILL QUERY WHERE "+ours+" ASYNC") // failing that, DROP waits for them
		}
		if c.execAll(ctx, shard, drops) != nil {
			return fmt.Errorf("the tables %s.%s* may be left at %s", c.address.Database, prefix, c.servers[shard])
		}
		return nil
	})...)
}

// placeWitness sends every remainder through a Distributed table that is held in memory.
func (c *Cluster) placeWitness(ctx context.Context) (err error) {
	if c.witness, err = c.Create(ctx, Schema{Name: "witness", Columns: "slot UInt64", Engine: "Memory", Key: "slot"}); err != nil {
		return err
	}
	insert := fmt.Sprintf("INSERT INTO %s SELECT number FROM numbers(%d)", c.witness.All, len(c.slots))
	if err := c.Exec(ctx, 0, insert); err != nil {
		return err
	}
	return c.checkWitness(ctx, func(shard int) error {
		if c.Shards() == 1 {
			return behindBalancer(c.servers[shard], "lost rows that it had just been given")
		}
		return source.Span{}.Errorf("%s is not shard %d of the cluster %s", c.servers[shard], shard+1, c.address.Cluster).WithHint(listShards)
	})
}

// CheckIntact fails if a shard has been restarted since [Connect]. It may have
// lost rows then, without any statement failing.
func (c *Cluster) CheckIntact(ctx context.Context) error {
	return c.checkWitness(ctx, func(shard int) error {
		return fmt.Errorf("ClickHouse at %s was restarted during the run, or is behind a load balancer, and may have lost rows", c.servers[shard])
	})
}

func (c *Cluster) checkWitness(ctx context.Context, failure func(shard int) error) error {
	return c.Each(ctx, func(ctx context.Context, shard int) error {
		var want [][]string
		for slot, owner := range c.slots {
			if owner == shard {
				want = append(want, []string{strconv.Itoa(slot)})
			}
		}
		got, err := c.lines(ctx, c.servers[shard], "SELECT slot FROM "+c.witness.Local+" ORDER BY slot")
		if err == nil && !slices.EqualFunc(got, want, slices.Equal) {
			return failure(shard)
		}
		return err
	})
}

// insert adds rows, in the format RowBinary, to a shard's part of a table.
func (c *Cluster) insert(ctx context.Context, shard int, t Table, rows []byte) error {
	return c.post(ctx, c.servers[shard], "INSERT INTO "+t.Local+" FORMAT RowBinary", rows, io.Discard)
}

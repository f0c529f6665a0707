// Package cluster talks to the shards of a ClickHouse cluster over HTTP, and
// owns the tables of one run.
//
// It addresses every shard itself, so it needs neither ON CLUSTER nor a
// coordination service. Between shards, rows travel through Distributed tables.
package cluster

import (
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/source"
)

// A Cluster is one run's connection to all shards. It must be closed.
type Cluster struct {
	address  Address
	password string
	http     *http.Client
	settings url.Values
	servers  []string // by shard
	names    serverNames
	slots    []int // the shard of each remainder of a key

	prefix  string   // of the run's tables and statements
	tables  []string // that may exist
	witness Table    // see [Cluster.CheckIntact]

	alive      context.Context
	stop       context.CancelCauseFunc
	statements atomic.Int64
	abandoned  atomic.Bool // a statement may still be running
}

// Connect finds the shards, and checks that rows reach the right ones.
func Connect(ctx context.Context, address Address, password string) (*Cluster, error) {
	c := &Cluster{
		address: address, password: password, http: newHTTPClient(),
		prefix: "sparql2dl_" + strings.ToLower(rand.Text()[:16]) + "_",
		// Without wait_end_of_query, an error can follow the status 200 and pass for rows.
		settings: url.Values{"database": {address.Database}, "wait_end_of_query": {"1"}},
	}
	c.alive, c.stop = context.WithCancelCause(context.Background())
	for _, step := range []func(context.Context) error{c.chooseSettings, c.findShards, c.chooseSettings, c.refuseReplicas, c.placeWitness, c.probeForBalancer} {
		if err := step(ctx); err != nil {
			_ = c.Close() // the first error says what is wrong
			return nil, err
		}
	}
	go c.watch(c.alive, c.stop)
	return c, nil
}

// wantedSettings override a user's profile wherever that could lose rows, and
// let large statements spill to disk.
func wantedSettings() map[string]string {
	const spillAbove = "500000000"
	settings := map[string]string{
		"insert_distributed_sync": "1", "skip_unavailable_shards": "0", "async_insert": "0", "use_query_cache": "0",
		"input_format_allow_errors_num": "0", "input_format_allow_errors_ratio": "0", "limit": "0", "offset": "0",
		"parallel_distributed_insert_select": "0", "deduplicate_insert": "disable", "insert_deduplicate": "0",
		"max_bytes_before_external_group_by": spillAbove, "max_bytes_before_external_sort": spillAbove,
		"read_overflow_mode_leaf": "throw", "timeout_overflow_mode_leaf": "throw", "send_progress_in_http_headers": "0",
		"max_block_size": "16384", "fsync_metadata": "0",
		"max_table_size_to_drop": "0", "max_partition_size_to_drop": "0",
		"database_atomic_wait_for_drop_and_detach_synchronously": "1",
	}
	for _, limit := range []string{"read", "group_by", "sort", "result", "timeout", "set", "join", "transfer", "distinct"} {
		settings[limit+"_overflow_mode"] = "throw"
	}
	return settings
}

// chooseSettings keeps those that a server knows and has another value for. Each
// shard has a profile of its own, so it is called again once they are known.
func (c *Cluster) chooseSettings(ctx context.Context) error {
	wanted := wantedSettings()
	names := strings.Join(slices.Sorted(maps.Keys(wanted)), "', '")
	servers := c.servers
	if servers == nil {
		servers = []string{c.address.Server}
	}
	for _, server := range servers {
		rows, err := c.lines(ctx, server, "SELECT name, value FROM system.settings WHERE name IN ('"+names+"')")
		if err != nil {
			return err
		}
		for _, row := range rows {
			if value, ok := wanted[row[0]]; ok && value != row[len(row)-1] {
				c.settings.Set(row[0], value)
			}
		}
	}
	return nil
}

// A member is a row of system.clusters.
type member struct {
	shard, weight, port int // the port of the native protocol
	host                string
	isLocal             bool
}

func (c *Cluster) findShards(ctx context.Context) error {
	if c.address.Cluster == "" {
		c.servers, c.slots = []string{c.address.Server}, []int{0}
		return nil
	}
	rows, err := c.lines(ctx, c.address.Server, fmt.Sprintf(
		"SELECT shard_num, shard_weight, port, host_name, is_local FROM system.clusters WHERE cluster = '%s' ORDER BY shard_num", c.address.Cluster))
	if err != nil {
		return err
	}
	members := make([]member, len(rows))
	for i, row := range rows {
		m := &members[i]
		if _, err := fmt.Sscan(strings.Join(row, " "), &m.shard, &m.weight, &m.port, &m.host, &m.isLocal); err != nil {
			return fmt.Errorf("%s does not answer as ClickHouse does", c.address.Server)
		}
		c.slots = append(c.slots, slices.Repeat([]int{i}, m.weight)...)
	}
	c.servers, err = c.address.serversOf(members)
	return err
}

// serversOf returns each shard's HTTP interface. A cluster knows only native
// ports, so the two are taken to be as far apart on every shard as on the first server.
func (a Address) serversOf(members []member) ([]string, error) {
	problem := func(format string, args ...any) *source.Diagnostic {
		return source.Span{}.Errorf("the cluster %s at %s %s", a.Cluster, a.Server, fmt.Sprintf(format, args...))
	}
	local := slices.IndexFunc(members, func(m member) bool { return m.isLocal })
	switch {
	case len(members) == 0:
		return nil, problem("does not exist").WithHint("SELECT cluster FROM system.clusters lists those that do")
	case members[len(members)-1].shard != len(members):
		return nil, problem("has replicas").WithHint("add a cluster to remote_servers that names one replica of each shard")
	case slices.ContainsFunc(members, func(m member) bool { return m.weight == 0 }):
		return nil, problem("has a shard of weight 0").WithHint("add a cluster to remote_servers without it")
	case len(a.Shards) == len(members):
		return a.Shards, nil
	case a.Shards != nil:
		return nil, problem("has %d shards, but the URL lists %d", len(members), len(a.Shards)).WithHint(listShards)
	case local < 0:
		return nil, problem("does not include that server").WithHint(listShards)
	}
	_, port, _ := net.SplitHostPort(a.Server)
	first, _ := strconv.Atoi(port)
	servers := make([]string, len(members))
	for i, m := range members {
		servers[i] = net.JoinHostPort(m.host, strconv.Itoa(first+m.port-members[local].port))
	}
	servers[local] = a.Server
	return servers, nil
}

const listShards = "list each shard's HTTP interface in the URL, in the cluster's order: &shards=HOST:PORT,HOST:PORT"

// Shards returns the number of shards.
func (c *Cluster) Shards() int { return len(c.servers) }

// Server returns the HOST:PORT of a shard.
func (c *Cluster) Server(shard int) string { return c.servers[shard] }

// ShardOf returns the shard that a Distributed table sends a key to.
func (c *Cluster) ShardOf(key uint64) int { return c.slots[key%uint64(len(c.slots))] }

// Statements returns how many statements have been sent.
func (c *Cluster) Statements() int64 { return c.statements.Load() }

package cluster

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"sync"

	"github.com/sparql2dl/sparql2dl/source"
)

// Each statement must see all that the ones before it wrote. Behind a load balancer
// it may reach a replica that lags, find nothing new, and end a fixpoint early. So
// an address that may lead to several servers is refused. Three things show one:
// the server's own configuration, the name in its answers, and the witness table,
// which is held in one server's memory and never replicated.

func behindBalancer(server, evidence string) error {
	return source.Span{}.Errorf("ClickHouse behind a load balancer is not supported, since a replica could answer with stale rows: %s %s", server, evidence).
		WithHint("give --engine the address of each server itself, with a database that is not replicated; or leave out --engine to use the bundled solver")
}

// refuseReplicas fails where a server's tables would be shared with others.
func (c *Cluster) refuseReplicas(ctx context.Context) error {
	return c.Each(ctx, func(ctx context.Context, shard int) error {
		server, database := c.servers[shard], c.address.Database
		rows, err := c.lines(ctx, server, "SELECT engine FROM system.databases WHERE name = '"+database+"' "+
			"UNION ALL SELECT name FROM system.settings WHERE name = 'cloud_mode' AND value = '1'")
		if err != nil {
			return err
		}
		found := slices.Concat(rows...)
		if slices.Contains(found, "cloud_mode") || slices.Contains(found, "Shared") {
			return behindBalancer(server, "is ClickHouse Cloud")
		}
		if !slices.Contains(found, "Replicated") {
			return nil
		}
		// A replicated database is also a cluster of the same name.
		replicas, err := c.Count(ctx, shard, "SELECT count() FROM system.clusters WHERE cluster = '"+database+"'")
		if err == nil && replicas > 1 {
			return behindBalancer(server, "has a Replicated database with several replicas")
		}
		return err
	})
}

// probeForBalancer reads the witness over several new connections, since a balancer
// may choose a server for each.
func (c *Cluster) probeForBalancer(ctx context.Context) error {
	const probes = 4
	for range probes {
		c.http.CloseIdleConnections()
		err := c.checkWitness(ctx, func(shard int) error {
			return behindBalancer(c.servers[shard], "lost rows that it had just been given")
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// serverNames has the name under which each address first answered.
type serverNames struct{ byAddress sync.Map }

func (n *serverNames) check(server string, response *http.Response) error {
	name := response.Header.Get("X-ClickHouse-Server-Display-Name")
	if name == "" {
		return nil
	}
	if first, _ := n.byAddress.LoadOrStore(server, name); first != name {
		return behindBalancer(server, fmt.Sprintf("answers as both %q and %q", first, name))
	}
	return nil
}

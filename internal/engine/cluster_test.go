//go:build conformance

package engine_test

import (
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/testing/clustertest"
)

func TestDirectivesOnClickHouse(t *testing.T) {
	checkDirectives(t, engine.Config{Cluster: clustertest.URL(t)})
}

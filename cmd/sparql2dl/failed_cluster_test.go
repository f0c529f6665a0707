//go:build conformance && unix

package main

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/testing/clustertest"
)

func TestClusterWarnsOfTheSameFailedCalls(t *testing.T) {
	const data = `PREFIX : <urn:> :tube :tag "12,50" . :hub :tag "9,99" . :rim :tag "30.5" . :bell :tag "0,5" ; a :Gift .`
	const query = `PREFIX : <urn:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
		SELECT (MAX(?price) AS ?top) (GROUP_CONCAT(?tag) AS ?tags) (SUM(?tag) AS ?sum) {
			?x :tag ?tag BIND (xsd:decimal(?tag) AS ?price) MINUS { ?x a :Gift } }`
	var outcomes []string
	for _, engine := range [][]string{nil, {"--engine", clustertest.URL(t)}} {
		j := newClusterJob(append([]string{"query", "-e", query, "-d", "-", "--input-format", "turtle"}, engine...)...)
		j.Stdin = strings.NewReader(data)
		_ = j.Run() // the status is compared
		outcomes = append(outcomes, j.outcome())
	}
	if outcomes[0] != outcomes[1] || strings.Count(outcomes[0], "warning") != 2 || !strings.Contains(outcomes[0], `xsd:decimal("12,50")`) {
		t.Errorf("in memory:\n%s\non the cluster:\n%s", outcomes[0], outcomes[1])
	}
}

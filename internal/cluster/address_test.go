package cluster

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]Address{
		"clickhouse://db.example":             {Server: "db.example:8123", User: "default", Database: "default"},
		"clickhouse://db.example?secure=true": {Server: "db.example:8443", User: "default", Database: "default", Secure: true},
		"clickhouse://etl@[::1]:81/work?cluster=east-1&shards=a:1,b:2&seed=7&rounds=9": {
			Server: "[::1]:81", User: "etl", Database: "work", Cluster: "east-1", Shards: []string{"a:1", "b:2"}, Seed: 7, Rounds: 9,
		},
	} {
		got, err := Parse(text)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", text, err, diff)
		}
	}
}

func TestParseRefusesWithoutRepeatingTheURL(t *testing.T) {
	for text, want := range map[string]string{
		"clickhouse://etl:hunter2@h/db":             PasswordVariable,
		"clickhouse://h/db?password=hunter2":        PasswordVariable,
		"clickhouse://etl:hunter2%zz@h/db":          "does not have the form",
		"clickhouse://etl:hunter2/@h/db":            "does not have the form",
		"clickhouse://etl:12/hunter2@h":             "a database's name",
		"http://etl:hunter2@h":                      "does not have the form",
		"clickhouse://h/db?pass=hunter2":            "its parameters are",
		"clickhouse://h/db?cluster=hunter2'":        "a cluster's name",
		"clickhouse://h/db?cluster=c&shards=a/b:1":  "HOST:PORT",
		"clickhouse://h/db?shards=a:1":              "needs cluster=",
		"clickhouse://h/db?seed=-1":                 "seed=",
		"clickhouse://h/db?cluster=c&rounds=plenty": "rounds=",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestServersOf(t *testing.T) {
	for _, test := range []struct {
		name    string
		listed  []string
		members []member
		want    string
	}{
		{"the same ports", nil, []member{{1, 1, 9000, "a", false}, {2, 1, 9000, "b", true}}, "a:8123 entry:8123"},
		{"one host", nil, []member{{1, 1, 9000, "a", true}, {2, 3, 9001, "a", false}}, "entry:8123 a:8124"},
		{"listed", []string{"x:1", "y:2"}, []member{{1, 1, 9000, "a", false}, {2, 1, 9000, "b", false}}, "x:1 y:2"},
		{"too few listed", []string{"x:1"}, []member{{1, 1, 9000, "a", true}, {2, 1, 9000, "b", false}}, "has 2 shards, but the URL lists 1"},
		{"unknown", nil, nil, "does not exist"},
		{"replicas", nil, []member{{1, 1, 9000, "a", true}, {1, 1, 9000, "b", false}}, "has replicas"},
		{"weightless", nil, []member{{1, 0, 9000, "a", true}}, "weight 0"},
		{"from outside", nil, []member{{1, 1, 9000, "a", false}}, "does not include that server"},
	} {
		servers, err := Address{Server: "entry:8123", Cluster: "c", Shards: test.listed}.serversOf(test.members)
		got := strings.Join(servers, " ")
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, test.want) {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

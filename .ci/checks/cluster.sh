#!/usr/bin/env bash
# --engine on two shards of Debian's ClickHouse, and its SQL on a current one.
# The Go tests that start shards of their own run with the other slow tests.
set -euo pipefail
tools="$SPARQL2DL_SHARED/tools"
lubm="$SPARQL2DL_SHARED/data/lubm"
folder=$(mktemp -d)
current=
finish() {
	scripts/two-shards stop "$folder/shards"
	[ -z "$current" ] || kill -KILL "$current"
	rm -rf "$folder"
}
trap finish EXIT

# Every case but those that are refused.
cases=$(grep -LE '^\$ .*(--semantics stable|owl-direct)' "$SPARQL2DL_SHARED"/cases/*.txtar | xargs basename -s .txtar)

url=$(scripts/two-shards start "$folder/shards")
python3 "$tools/cases" "$SPARQL2DL" $cases --with=--engine="$url"
python3 "$tools/conformance" "$SPARQL2DL" sparql results entail-rdf entail-d entail-owl-rl --with=--engine="$url"
python3 "$tools/conformance" "$SPARQL2DL" 1.2-sparql -k eval --with=--engine="$url"
# The jobs but those that need ordered semantics, and the runaways, whose time limits are for the bundled solver.
jobs=$(grep -LE '^\$ .*(--semantics ordered|--timeout)' "$SPARQL2DL_SHARED"/jobs/{aggregate,ends,more}-*.txtar | xargs basename -s .txtar)
python3 "$tools/cases" "$SPARQL2DL" $jobs shapes-sparql-rule shapes-triple-rule --dir "$SPARQL2DL_SHARED/jobs" --with=--engine="$url"
for query in "$lubm"/queries/*.rq; do
	ask=("$SPARQL2DL" query "$query" -d "$lubm/lubm1.nt.gz" -d "$lubm/univ-bench.owl" --entailment owl-rl)
	"${ask[@]}" >"$folder/bundled" 2>&1
	"${ask[@]}" --engine "$url" >"$folder/cluster" 2>&1 || tail "$folder/cluster"
	cmp "$folder/bundled" "$folder/cluster"
	echo "LUBM $(basename "$query" .rq): the same bytes"
done
scripts/two-shards stop "$folder/shards"

command -v npm >/dev/null || {
	echo "this check needs Node.js and npm, for chdb" >&2
	exit 1
}
npm install --silent --ignore-scripts --prefix "$folder/npm" chdb@3.4.0
mkfifo "$folder/url"
NODE_PATH="$folder/npm/node_modules" node scripts/chdb-server.js "$folder/chdb" >"$folder/url" &
current=$!
disown
read -r url <"$folder/url"
SPARQL2DL_TEST_ENGINE=$url go test -count=1 -tags conformance ./internal/cluster/clickhouse -run 'Agrees|Aggregates|Collision|Limits' -programs 8
python3 "$tools/conformance" "$SPARQL2DL" sparql11 -k aggregates --with=--engine="$url"

#!/usr/bin/env bash
# A SPARQL client from npm against the server.
set -euo pipefail
work=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$work"' EXIT
npm install --silent --prefix "$work" --ignore-scripts --no-audit --no-fund fetch-sparql-endpoint@7.2.0

"$SPARQL2DL" serve -d examples/graphs/libraries.trig --listen 127.0.0.1:0 2>"$work/log" &
server=$!
for _ in $(seq 300); do
	url=$(grep -o 'http://.*/sparql' "$work/log") && break
	sleep 0.1
done

expect() {
	local want=$1 query="PREFIX : <http://example.org/libraries/> $2" got
	shift 2
	got=$("$work/node_modules/.bin/fetch-sparql-endpoint" --endpoint "$url" --query "$query" "$@" 2>&1) || true
	[[ $got == *"$want"* ]] || { echo "$query: want $want, got: $got" >&2; exit 1; }
}
for method in --get=false --get; do
	expect '{"book":"http://example.org/libraries/knotAtlas"}' 'SELECT ?book { GRAPH :wishList { ?s :lacks ?book } }' $method
	expect '{"text":"\"é\"@fr"}' 'SELECT ("é"@fr AS ?text) {}' $method
	expect true 'ASK { GRAPH :harbour { :fernGuide a :Book } }' $method
	expect false 'ASK { :fernGuide a :Book }' $method
	expect '<http://example.org/libraries/tideTables>' 'CONSTRUCT { ?b a :Book } FROM :hillside WHERE { ?b a :Book }' $method
	expect 400 'ASK FROM :absent {}' $method
done

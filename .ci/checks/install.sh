#!/usr/bin/env bash
# Each way of installing runs the main job outside the checkout.
set -euo pipefail
repository=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -R examples/contacts "$work/job"

expect_answer() {
	(cd "$work/job" && "$@") | diff - <(printf '%s\t%s\n' '?name' '?phone' \
		'"Box Office"' '<tel:+1-555-0117>' '"Lost Items"' '<tel:+1-555-0142>')
}
job=(query as-foaf.rq -d cards.ttl -d directory.ttl --rules mapping.rq)

echo "go install in a clone"
git clone -q "file://$repository" "$work/clone"
(cd "$work/clone" && GOBIN="$work/bin" go install -trimpath ./cmd/sparql2dl)
expect_answer "$work/bin/sparql2dl" "${job[@]}"
"$work/bin/sparql2dl" --version

echo "release archives"
here=$(go env GOOS)/$(go env GOARCH)
scripts/release v0.0.0-check "$work/dist" "$here" darwin/arm64 windows/amd64
tar -C "$work" -xzf "$work/dist/sparql2dl-v0.0.0-check-${here/\//-}.tar.gz"
released=$work/sparql2dl-v0.0.0-check-${here/\//-}/sparql2dl
expect_answer "$released" "${job[@]}"
"$released" --version | grep -F v0.0.0-check
"$released" __complete query --entailment '' 2>/dev/null | grep -x owl-rl

echo "a module that imports the library"
mkdir "$work/user"
cd "$work/user"
cat >main.go <<'GO'
package main

import (
	"context"
	"log"
	"os"

	"github.com/sparql2dl/sparql2dl"
)

func main() {
	data, err := sparql2dl.Load(context.Background(), sparql2dl.Options{
		Data:  []sparql2dl.Source{sparql2dl.File("cards.ttl"), sparql2dl.File("directory.ttl")},
		Rules: []sparql2dl.Source{sparql2dl.File("mapping.rq")},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := data.Query(context.Background(), sparql2dl.File("as-foaf.rq"))
	if err != nil {
		log.Fatal(err)
	}
	if err := result.Write(os.Stdout, sparql2dl.WriteOptions{}); err != nil {
		log.Fatal(err)
	}
}
GO
cp "$work/clone/go.sum" .
sed 's|^module .*|module example.org/user|' "$work/clone/go.mod" >go.mod
go mod edit -require github.com/sparql2dl/sparql2dl@v0.0.0 -replace "github.com/sparql2dl/sparql2dl=$work/clone"
go build -trimpath -o user .
expect_answer "$work/user/user"

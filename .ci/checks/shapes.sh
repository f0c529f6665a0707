#!/usr/bin/env bash
# SHACL rules: the small jobs, and two published rule sets against pySHACL's triples.
set -euo pipefail
tools="$SPARQL2DL_SHARED/tools"

for variant in "" --printed --with=--no-optimize; do
	python3 "$tools/cases" "$SPARQL2DL" shapes- --dir "$SPARQL2DL_SHARED/jobs" $variant
done
bash "$tools/shapes" "$SPARQL2DL"

#!/usr/bin/env bash
# Rules that make new values, recursive aggregates and defaults: as they are,
# from the printed program, and without the rewrites.
set -euo pipefail

for variant in "" --printed --with=--no-optimize; do
	python3 "$SPARQL2DL_SHARED/tools/cases" "$SPARQL2DL" ends- aggregate- ordered- --dir "$SPARQL2DL_SHARED/jobs" $variant
done
go test ./solver -run 'TestSteps|TestOrderedSemantics' -programs 2000

#!/usr/bin/env bash
# The W3C suites and the SPARQL++ cases: as they are, from the printed program,
# and without the rewrites.
set -euo pipefail
tools="$SPARQL2DL_SHARED/tools"

python3 "$tools/conformance" "$SPARQL2DL" rdf- 1.2-rdf
for variant in "" --printed --with=--no-optimize; do
	python3 "$tools/conformance" "$SPARQL2DL" sparql results update 1.2-sparql $variant
	python3 "$tools/cases" "$SPARQL2DL" more- --dir "$SPARQL2DL_SHARED/jobs" $variant
	python3 "$tools/cases" "$SPARQL2DL" $variant
done

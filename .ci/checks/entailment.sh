#!/usr/bin/env bash
# The W3C's tests of the entailment regimes, with Konclude installed: as they are,
# from the printed program, and with the generic rules.
set -euo pipefail

for variant in "" --printed --with=--no-optimize; do
	python3 "$SPARQL2DL_SHARED/tools/conformance" "$SPARQL2DL" entail $variant
done

# Jobs on values, clashes, generic rules and trivial triples.
for job in loud-every-clash loud-key-on-thing loud-total-under-owl loud-xml-literals ends-generic-rule aggregate-beside-generic more-skip-trivial; do
	for variant in "" --with=--no-optimize; do
		python3 "$SPARQL2DL_SHARED/tools/cases" "$SPARQL2DL" "$job" --dir "$SPARQL2DL_SHARED/jobs" $variant
	done
done

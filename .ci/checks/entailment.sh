#!/usr/bin/env bash
# The W3C's tests of the entailment regimes, with Konclude installed: as they are,
# from the printed program, and with the generic rules.
set -euo pipefail

for variant in "" --printed --with=--no-optimize; do
	python3 "$SPARQL2DL_SHARED/tools/conformance" "$SPARQL2DL" entail $variant
done

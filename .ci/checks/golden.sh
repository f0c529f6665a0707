#!/usr/bin/env bash
# The golden corpus and the examples, then the W3C suites from their own manifests.
set -euo pipefail

"$SPARQL2DL" golden golden/corpus examples
"$SPARQL2DL" golden "$SPARQL2DL_SHARED/w3c"

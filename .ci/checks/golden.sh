#!/usr/bin/env bash
# The golden corpus and the examples, then the W3C suites from their own manifests.
set -euo pipefail

"$SPARQL2DL" golden golden/corpus examples
# Every test, under every regime but OWL-Direct, which the engine refuses.
"$SPARQL2DL" golden "$SPARQL2DL_SHARED/w3c" --run '#[^@]*(@(RDFS?|D|OWL-RDF-Based|RIF))?$'

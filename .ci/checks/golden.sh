#!/usr/bin/env bash
# The golden corpus and the examples, then the W3C suites from their own manifests.
set -euo pipefail

"$SPARQL2DL" golden golden/corpus examples
"$SPARQL2DL" golden "$SPARQL2DL_SHARED/w3c"
more="$SPARQL2DL_SHARED/w3c-more" # its top RDF manifests include suites that it does not hold
"$SPARQL2DL" golden "$more/sparql" "$more"/rdf/rdf12/*/*/manifest.ttl

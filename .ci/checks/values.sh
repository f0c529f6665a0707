#!/usr/bin/env bash
# Jobs on functions, failed calls and the Direct Semantics.
set -euo pipefail

for job in loud-failed-call loud-direct more-regex-escapes more-sum-of-durations; do
	for variant in "" --with=--no-optimize; do
		python3 "$SPARQL2DL_SHARED/tools/cases" "$SPARQL2DL" "$job" --dir "$SPARQL2DL_SHARED/jobs" $variant
	done
done

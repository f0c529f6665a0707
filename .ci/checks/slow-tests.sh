#!/usr/bin/env bash
# The Go tests that are too slow for `go test ./...`, in the packages that have any.
set -euo pipefail
packages=$(grep -rl --include='*_test.go' '^//go:build conformance' . | xargs -r -n1 dirname | sort -u)
[ -z "$packages" ] || go test -tags conformance -timeout 40m $packages

#!/usr/bin/env bash
# More random networks of graphs than the quick tests have time for.
set -euo pipefail
go test ./internal/serve/server -run RandomNetworks -networks 200

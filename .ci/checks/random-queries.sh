#!/bin/sh
# More of the random queries and rules than the quick tests have time for.
set -eu
go test ./internal/testing/oracle -seed 1000 -cases 400

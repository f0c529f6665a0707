#!/usr/bin/env bash
# The playground in Chromium.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
npm install --silent --prefix "$work" --ignore-scripts --no-audit --no-fund playwright-core@1.66.1

CHROMIUM=${CHROMIUM:-$(command -v chromium)} NODE_PATH="$work/node_modules" \
	node --test-reporter=spec internal/serve/playground/testdata/browser.mjs

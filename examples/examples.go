// Package examples holds the examples that the playground offers.
package examples

import (
	"embed"
	"io/fs"
)

//go:embed */*.rq */*.ttl */*.trig
var files embed.FS

// Files returns a folder for each example, with its queries, rules and data.
func Files() fs.FS { return files }

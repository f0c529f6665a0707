package sparql2dl

import (
	"embed"

	"github.com/sparql2dl/sparql2dl/internal/bridge"
)

// examples are for the playground. Only a package above them can embed them.
//
//go:embed examples/*/*.rq examples/*/*.ttl examples/*/*.trig
var examples embed.FS

func init() { bridge.Examples = examples }

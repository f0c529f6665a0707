package builtins

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// Fold implements [native.Folder], for the atoms that do.
func (e external) Fold(call datalog.External, terms *store.Dictionary) native.Fold {
	if folder, ok := e.External.(native.Folder); ok {
		return folder.Fold(call, terms)
	}
	return native.Fold{}
}

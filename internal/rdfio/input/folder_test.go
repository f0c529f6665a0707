package input

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/source"
)

func TestAFolderSaysWhatItLeavesOut(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"a.ttl": "", "b.rq": "PREFIX : <x:> construct {} {}", "c.ru": "INSERT {} WHERE {}", "d.rq": "# all\nVERSION '1.2' select* {}",
		"e.csv": "", ".hidden": "", CatalogName: "",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for purpose, want := range map[Purpose]string{
		ForData:     "4 files in this folder are not read: b.rq, c.ru, d.rq, and 1 more; a.ttl",
		ForRules:    "2 files in this folder are not read: d.rq, e.csv; a.ttl b.rq c.ru",
		ForChecking: "1 file in this folder is not read: e.csv; a.ttl b.rq c.ru d.rq",
	} {
		got := ""
		files, err := Lister{purpose, func(d *source.Diagnostic) { got += d.Message + ";" }}.Expand(folder)
		for _, file := range files {
			got += " " + strings.TrimPrefix(file, folder+string(filepath.Separator))
		}
		if err != nil || got != want {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
	}
}

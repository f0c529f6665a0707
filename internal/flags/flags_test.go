package flags

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/spf13/pflag"

	"github.com/sparql2dl/sparql2dl"
)

func TestSize(t *testing.T) {
	const refused = 0
	for text, want := range map[string]int64{
		"512": 512, "2k": 2 << 10, "64MB": 64 << 20, "1.5 GiB": 3 << 29, "1T": 1 << 40,
		"": refused, "GB": refused, "-1M": refused, "0": refused, "NaN": refused, "9e9T": refused, "2 gigs": refused,
	} {
		var got int64
		set := pflag.NewFlagSet("", pflag.ContinueOnError)
		Size(set, &got, "size", "")
		if err := set.Set("size", text); got != want || (err != nil) != (want == refused) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestEqualsSignsInANamedGraph(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "year=2031.ttl"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for value, want := range map[string][2]string{
		"year=2031.ttl":           {"", "year=2031.ttl"},
		"urn:g?v=1=year=2031.ttl": {"urn:g?v=1", "year=2031.ttl"},
		"<urn:g?v=1>=missing.ttl": {"urn:g?v=1", "missing.ttl"},
	} {
		if got, err := namedGraph(value, folder); err != nil || got.IRI != want[0] || got.Source != sparql2dl.File(want[1]) {
			t.Errorf("%q: got %+v, %v; want %q", value, got, err, want)
		}
	}
	if _, err := namedGraph("graph=missing.ttl", folder); err == nil {
		t.Error("a relative name was accepted")
	}
}

package flags

import (
	"errors"
	"strings"

	"github.com/spf13/pflag"

	"github.com/sparql2dl/sparql2dl"
)

// remote declares the flags that open the way to other machines.
func remote(set *pflag.FlagSet, opts *sparql2dl.Options) {
	set.StringSliceVar(&opts.AllowRemote, "allow-remote", nil, "let FROM, SERVICE and JSON-LD contexts use HTTP, to these `HOSTS` or to any")
	set.Lookup("allow-remote").NoOptDefVal = "*"
	set.Func("endpoint", "say where a graph or a service lives (`IRI=URL`, repeatable)", func(value string) error {
		at := max(strings.Index(value, "=http://"), strings.Index(value, "=https://"))
		if at < 1 {
			return errors.New("write it as IRI=URL, with an http or https URL")
		}
		if opts.Endpoints == nil {
			opts.Endpoints = map[string]string{}
		}
		opts.Endpoints[value[:at]] = value[at+1:]
		return nil
	})
}

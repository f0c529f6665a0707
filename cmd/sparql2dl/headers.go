package main

import (
	"net/http"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/spf13/pflag"
)

// headers are the values of --header. They are parsed only after the other flags,
// because pflag quotes a bad value in its error, and these may be secret.
type headers []string

func (h *headers) declare(set *pflag.FlagSet) {
	set.StringArrayVar((*[]string)(h), "header", nil, "send a header to one host only (`'HOST Name: value'`, repeatable); a value of @FILE is read from that file")
}

func (h headers) addTo(opts *sparql2dl.Options) error {
	opts.Headers = map[string]http.Header{}
	for _, text := range h {
		origin, name, value, err := remote.ParseHeader(text)
		if err != nil {
			return err
		}
		if opts.Headers[origin] == nil {
			opts.Headers[origin] = http.Header{}
		}
		opts.Headers[origin].Add(name, value)
	}
	return nil
}

package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/examples"
	"github.com/sparql2dl/sparql2dl/internal/flags"
	"github.com/sparql2dl/sparql2dl/internal/serve/playground"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
	"github.com/sparql2dl/sparql2dl/internal/serve/server"
)

// A serving is what the flags of serve say.
type serving struct {
	options sparql2dl.Options
	config  server.Config
	address string
	headers headers
}

func newServeCommand() *cobra.Command {
	s := &serving{options: sparql2dl.Options{Warn: func(d *sparql2dl.Diagnostic) { report(d) }}}
	command := &cobra.Command{
		Use:   "serve",
		Short: "Answer queries over HTTP, by the SPARQL 1.1 Protocol and in a playground",
		Example: `  sparql2dl serve -d data.ttl --rules mapping.rq --watch
  curl localhost:7878/sparql --data-urlencode 'query=SELECT * { ?s ?p ?o } LIMIT 5'`,
		Args: func(_ *cobra.Command, args []string) error { return s.check(args) },
		RunE: func(*cobra.Command, []string) error {
			if err := s.serve(); err != nil {
				return failure{err}
			}
			return nil
		},
	}
	flags.Dataset(command.Flags(), &s.options)
	flags.Reading(command.Flags(), &s.options)
	flags.Solving(command.Flags(), &s.options)
	s.headers.declare(command.Flags())
	s.declare(command.Flags())
	return command
}

func (s *serving) declare(set *pflag.FlagSet) {
	set.StringVar(&s.address, "listen", "127.0.0.1:7878", "where to listen (`HOST:PORT`); port 0 picks a free one, and host 0.0.0.0 lets other machines in")
	set.BoolVar(&s.config.Watch, "watch", false, "reload when a file changes; if it is broken, keep the old data")
	set.StringSliceVar(&s.config.Hosts, "allow-host", nil, "also answer to these `NAMES` in the Host header, as behind a proxy")
	set.StringSliceVar(&s.config.Origins, "cors", nil, "let web pages of these `ORIGINS`, or of any, send queries")
	set.Lookup("cors").NoOptDefVal = "*"
	flags.Timeout(set, &s.config.Timeout)
	set.Lookup("timeout").Usage = fmt.Sprintf("stop a query after a `DURATION` (default %.0fs)", server.DefaultTimeout.Seconds())
	set.Lookup("max-facts").Usage = fmt.Sprintf("stop after deriving `N` facts (default %d for a query)", server.DefaultMaxFacts)
	flags.Size(set, &s.config.MaxMemory, "max-memory", "stop the largest query rather than use more than a `SIZE` (default 1GB and three times the data)")
	flags.Size(set, &s.config.MaxBody, "max-body", "refuse a request larger than a `SIZE` (default 1MB)")
	set.Func("max-queries", "run at most `N` queries at once (default 32, or 4 a core)", func(value string) (err error) {
		const most = 1 << 20
		if s.config.MaxQueries, err = strconv.Atoi(value); err != nil || s.config.MaxQueries < 1 || s.config.MaxQueries > most {
			return fmt.Errorf("it must be a whole number from 1 to %d", most)
		}
		return nil
	})
}

func (s *serving) check(args []string) error {
	if len(args) > 0 && strings.Contains(args[0], "://") {
		return fmt.Errorf("%q belongs to no flag; --cors and --allow-remote take their value after =", args[0])
	} else if len(args) > 0 {
		return fmt.Errorf("put -d before each data file: -d %s", args[0])
	}
	if err := s.headers.addTo(&s.options); err != nil {
		return err
	}
	host, port, err := net.SplitHostPort(s.address)
	if _, errPort := strconv.ParseUint(port, 10, 16); err != nil || errPort != nil {
		return fmt.Errorf("--listen takes HOST:PORT, such as 127.0.0.1:8080, and not %q", s.address)
	}
	if host == "" { // leaving it out must not open the server to the network
		s.address = net.JoinHostPort("127.0.0.1", port)
	}
	for _, origin := range s.config.Origins {
		if u, err := url.Parse(origin); origin != "*" && (err != nil || u.Host == "" || len(u.Path) > 1) {
			return fmt.Errorf("--cors takes origins such as https://example.org, and not %q", origin)
		}
	}
	if s.config.Watch && slices.Contains(flags.Sources(s.options), sparql2dl.File("-")) {
		return errors.New("--watch cannot read standard input again; save it to a file")
	}
	return nil
}

func (s *serving) serve() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	signal.Ignore(syscall.SIGPIPE)
	if s.config.MaxMemory > 0 {
		debug.SetMemoryLimit(s.config.MaxMemory)
	}
	listener, err := net.Listen("tcp", s.address)
	if err != nil {
		return fmt.Errorf("%w\nchoose another address with --listen", err)
	}
	defer listener.Close()

	s.config.Log = report
	s.config.Load = func(ctx context.Context) (*served.Dataset, error) {
		dataset, err := sparql2dl.Load(ctx, s.options)
		if err != nil {
			return nil, err
		}
		return served.Of(dataset), nil
	}
	endpoint, err := server.New(ctx, s.config)
	if ctx.Err() != nil {
		return errors.New("interrupted")
	} else if err != nil {
		return err
	}
	playground.Mount(endpoint, examples.Files())
	fmt.Fprintf(os.Stderr, "sparql2dl: serving http://%s%s\n", listener.Addr(), server.Path)
	fmt.Fprintf(os.Stderr, "sparql2dl: the playground is at http://%s/\n", listener.Addr())
	return endpoint.Serve(ctx, listener)
}

package cluster

import (
	"cmp"
	"maps"
	"net"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/source"
)

// PasswordVariable is the environment variable that holds the password.
const PasswordVariable = "CLICKHOUSE_PASSWORD"

// An Address is a parsed clickhouse:// URL.
type Address struct {
	Server   string // HOST:PORT of an HTTP interface
	User     string
	Database string
	Cluster  string   // empty for the one server
	Shards   []string // each shard's HTTP interface, if the user lists them
	Secure   bool
	Seed     uint64 // of the hash that numbers terms
	Rounds   int64  // the most rounds of a recursion that may never end; 0 for the default
}

// Parse reads a URL. Its errors never repeat it, since it may hold a password.
func Parse(text string) (Address, error) {
	u, err := url.Parse(text)
	if err != nil || u.Scheme != "clickhouse" || u.Hostname() == "" || u.Fragment != "" {
		return Address{}, badURL("it does not have the form of one")
	}
	parameters, err := url.ParseQuery(u.RawQuery)
	if _, given := u.User.Password(); given || parameters.Has("password") {
		return Address{}, source.Span{}.Errorf("the URL of --engine must not hold a password").
			WithHint("put it in the environment variable %s", PasswordVariable)
	}
	if err != nil {
		return Address{}, badURL("its parameters cannot be read")
	}
	a := Address{User: cmp.Or(u.User.Username(), "default"), Database: cmp.Or(strings.TrimPrefix(u.Path, "/"), "default")}
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		if err := a.set(name, parameters.Get(name)); err != nil {
			return Address{}, err
		}
	}
	port := "8123"
	if a.Secure {
		port = "8443"
	}
	a.Server = net.JoinHostPort(u.Hostname(), cmp.Or(u.Port(), port))
	switch {
	case !isName(a.Database):
		return Address{}, badURL("a database's name may have only letters, digits, _ and -")
	case a.Shards != nil && a.Cluster == "":
		return Address{}, badURL("shards= needs cluster=")
	}
	return a, nil
}

func (a *Address) set(name, value string) (err error) {
	switch name {
	case "cluster":
		if a.Cluster = value; !isName(value) {
			return badURL("a cluster's name may have only letters, digits, _ and -")
		}
	case "shards":
		if a.Shards = strings.Split(value, ","); slices.ContainsFunc(a.Shards, isNotServer) {
			return badURL("shards= is a list of HOST:PORT with commas between")
		}
	case "secure":
		if a.Secure, err = strconv.ParseBool(value); err != nil {
			return badURL("secure= is true or false")
		}
	case "seed":
		if a.Seed, err = strconv.ParseUint(value, 10, 64); err != nil {
			return badURL("seed= is a whole number")
		}
	case "rounds":
		if a.Rounds, err = strconv.ParseInt(value, 10, 64); err != nil || a.Rounds < 1 {
			return badURL("rounds= is a whole number above 0")
		}
	default:
		return badURL("its parameters are cluster, shards, secure, seed and rounds")
	}
	return nil
}

// isName reports whether a name is safe between quotes in SQL.
func isName(name string) bool { return regexp.MustCompile(`^[\w-]+$`).MatchString(name) }

func isNotServer(text string) bool {
	u, err := url.Parse("http://" + text)
	return err != nil || u.Host != text || u.Hostname() == "" || u.Port() == ""
}

func badURL(reason string) error {
	return source.Span{}.Errorf("--engine is not the URL of a ClickHouse server: %s", reason).
		WithHint("write clickhouse://[USER@]HOST:PORT/DATABASE?cluster=NAME, with the port of the HTTP interface")
}

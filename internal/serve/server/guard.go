package server

import (
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// guarded keeps web pages away from a server that only its user should reach.
// A page can try two ways: to point its own name at this machine, which the
// Host header shows, or to have the browser send a request across sites.
func (s *Server) guarded(next http.Handler, listening net.Addr) http.Handler {
	anyHost := len(s.config.Hosts) == 0 && !isLoopback(hostOf(listening.String())) || slices.Contains(s.config.Hosts, "*")
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		if len(s.config.Origins) > 0 {
			w.Header().Add("Vary", "Origin")
		}
		origin := r.Header.Get("Origin")
		switch host := hostOf(r.Host); {
		case !anyHost && host != "" && !isLoopback(host) && !slices.ContainsFunc(s.config.Hosts, func(h string) bool { return hostOf(h) == host }):
			fail(w, statusError(http.StatusForbidden, "this server does not answer to the name %q; its --allow-host adds names", host))
		case origin != "" && s.welcomes(origin):
			if !shareWith(origin, w, r) {
				next.ServeHTTP(w, r)
			}
		case isCrossSite(r):
			fail(w, statusError(http.StatusForbidden, "pages of other sites may not use this server; its --cors names those that may"))
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// hostOf returns an address without its port.
func hostOf(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		address = host
	}
	return strings.ToLower(strings.Trim(address, "[]"))
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && address.IsLoopback()
}

func (s *Server) welcomes(origin string) bool {
	return slices.ContainsFunc(s.config.Origins, func(o string) bool {
		return o == "*" || strings.EqualFold(strings.TrimSuffix(o, "/"), origin)
	})
}

// shareWith sets the CORS headers, and reports whether they were all that was asked for.
func shareWith(origin string, w http.ResponseWriter, r *http.Request) (done bool) {
	header := w.Header()
	header.Set("Access-Control-Allow-Origin", origin)
	if r.Method != http.MethodOptions || r.Header.Get("Access-Control-Request-Method") == "" {
		header.Set("Access-Control-Expose-Headers", warningHeader)
		return false
	}
	header.Set("Access-Control-Allow-Methods", allowedMethods)
	header.Set("Access-Control-Allow-Headers", "Accept, Authorization, Content-Type")
	header.Set("Access-Control-Max-Age", "600")
	w.WriteHeader(http.StatusNoContent)
	return true
}

// isCrossSite reports whether a browser sends r for another site. Even a GET
// counts, since a query costs time and may call services; a plain link does not.
func isCrossSite(r *http.Request) bool {
	switch r.Header.Get("Sec-Fetch-Site") {
	case "same-origin", "none":
		return false
	case "": // not a browser, or an old one
		origin, err := url.Parse(r.Header.Get("Origin"))
		return r.Header.Get("Origin") != "" && (err != nil || !strings.EqualFold(origin.Host, r.Host))
	}
	isLink := r.Method == http.MethodGet && r.Header.Get("Sec-Fetch-Dest") == "document" && !r.URL.Query().Has("query")
	return !isLink
}

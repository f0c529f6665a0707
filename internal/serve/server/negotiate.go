package server

import (
	"cmp"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
)

// An offer is a media type that the server can answer with.
type offer struct {
	mediaType string
	format    format.Format
}

func (o offer) contentType() string {
	if strings.HasPrefix(o.mediaType, "text/") {
		return o.mediaType + "; charset=utf-8"
	}
	return o.mediaType
}

// offersFor lists the media types for graphs or for rows, those to prefer first.
func offersFor(graph bool) []offer {
	formats := []format.Format{format.JSON, format.XML, format.TSV, format.CSV}
	generic := []offer{{"application/json", format.JSON}, {"application/xml", format.XML}, {"text/plain", format.Table}}
	if graph {
		formats = format.ForGraphs()
		generic = []offer{{"application/json", format.JSONLD}, {"application/xml", format.RDFXML}, {"text/plain", format.NTriples}}
	}
	var offers []offer
	for _, f := range formats {
		offers = append(offers, offer{f.MediaType(), f})
	}
	return append(offers, generic...)
}

// negotiate returns the offers that the client accepts, best first (RFC 9110, section 12.5.1).
func negotiate(r *http.Request, graph bool) ([]offer, error) {
	all, ranges := offersFor(graph), parseAccept(strings.Join(r.Header.Values("Accept"), ","))
	if len(ranges) == 0 {
		return all, nil
	}
	accepted := slices.DeleteFunc(slices.Clone(all), func(o offer) bool { return ranges.match(o).quality <= 0 })
	slices.SortStableFunc(accepted, func(a, b offer) int {
		x, y := ranges.match(a), ranges.match(b)
		return cmp.Or(cmp.Compare(y.quality, x.quality), cmp.Compare(x.wildcards(), y.wildcards()))
	})
	if len(accepted) > 0 {
		return accepted, nil
	}
	var names []string
	for _, o := range all {
		names = append(names, o.mediaType)
	}
	return nil, statusError(http.StatusNotAcceptable, "the Accept header names no format for this result; use one of %s", strings.Join(names, ", "))
}

// A mediaRange is one entry of an Accept header.
type mediaRange struct {
	pattern string
	quality float64
}

func (m mediaRange) wildcards() int { return strings.Count(m.pattern, "*") }

type mediaRanges []mediaRange

// parseAccept passes over malformed entries.
func parseAccept(header string) (ranges mediaRanges) {
	const mostRanges = 100
	for entry := range strings.SplitSeq(header, ",") {
		pattern, options, err := mime.ParseMediaType(entry)
		if err != nil || len(ranges) == mostRanges {
			continue
		}
		if quality, err := strconv.ParseFloat(cmp.Or(options["q"], "1"), 64); err == nil && 0 <= quality && quality <= 1 {
			ranges = append(ranges, mediaRange{pattern, quality})
		}
	}
	return ranges
}

// match returns the most specific range that covers an offer, or one of no quality.
func (ranges mediaRanges) match(o offer) mediaRange {
	kind, _, _ := strings.Cut(o.mediaType, "/")
	for _, pattern := range []string{o.mediaType, kind + "/*", "*/*"} {
		if at := slices.IndexFunc(ranges, func(m mediaRange) bool { return m.pattern == pattern }); at >= 0 {
			return ranges[at]
		}
	}
	return mediaRange{}
}

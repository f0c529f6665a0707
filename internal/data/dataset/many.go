package dataset

import (
	"bytes"
	"context"
	"os"
	"slices"
	"syscall"

	"github.com/sparql2dl/sparql2dl/internal/base/inorder"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
)

// A large file is cut into pieces for the threads. Small files are the other
// way round: several make one piece, of about this many bytes or files.
const (
	bundleBytes = 256 << 10
	bundleFiles = 128
)

// LoadAll is [Loader.Load] for each location in turn, with the same IDs, warnings
// and first error, but reads small files in parallel. With an error it returns
// the location that caused it.
func (l *Loader) LoadAll(ctx context.Context, locations []string, want Filter) (failed string, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for len(locations) > 0 {
		taken, failed, err := l.loadSmallFiles(ctx, locations, want)
		if err == nil && taken < len(locations) {
			failed = locations[taken]
			_, err = l.loadLocation(ctx, failed, want)
			taken++
		}
		if err != nil {
			return failed, err
		}
		locations = locations[taken:]
	}
	return "", nil
}

// A bundle is some small files that one thread parses into one batch.
type bundle struct {
	batch   *batch
	members []member
	text    bytes.Buffer
}

// A member is a file of a bundle, and where its part of the batch ends.
type member struct {
	location      string
	from          *origin
	document      *Document
	quads, graphs int
	notes         notes
	err           error
}

// loadSmallFiles loads the unread small files that locations start with, and counts them.
func (l *Loader) loadSmallFiles(ctx context.Context, locations []string, want Filter) (taken int, failed string, err error) {
	if len(locations) == 1 || !l.isSmallAndUnread(l.catalog.locate(locations[0], l.options.Resolve)) {
		return 0, "", nil
	}
	if err := l.checkBase(); err != nil {
		return 0, locations[0], err
	}
	dealt := map[*origin]bool{}
	var loaded []member // Next reads l.documents, so these wait until the end
	err = inorder.Steps[bundle]{
		Next: func(g *bundle) (bool, error) {
			g.members = g.members[:0]
			for size := int64(0); taken < len(locations) && size < bundleBytes && len(g.members) < bundleFiles; taken++ {
				from := l.catalog.locate(locations[taken], l.options.Resolve)
				if dealt[from] || !l.isSmallAndUnread(from) {
					break
				}
				dealt[from] = true
				size += from.file.Size()
				g.members = append(g.members, member{location: locations[taken], from: from, document: l.newDocument(from, want)})
			}
			return len(g.members) > 0, nil
		},
		Work: func(g *bundle) error {
			l.parseBundle(ctx, g)
			return nil
		},
		Finish: func(g *bundle) error {
			merged, err := l.mergeBundle(g)
			for _, m := range g.members[:merged] {
				loaded = append(loaded, member{from: m.from, document: m.document})
			}
			if err != nil {
				failed = g.members[merged].location
			}
			return err
		},
	}.Run(ctx, l.options.Threads)
	for _, m := range loaded {
		l.documents[m.from] = m.document
	}
	return taken, failed, err
}

func (l *Loader) isSmallAndUnread(from *origin) bool {
	return from.file != nil && from.file.Mode().IsRegular() && from.file.Size() <= bundleBytes && l.document(from) == nil
}

// parseBundle parses the members up to the first that fails.
func (l *Loader) parseBundle(ctx context.Context, g *bundle) {
	if g.batch == nil {
		g.batch = &batch{}
	}
	c := &collector{strict: l.options.Strict}
	c.start(g.batch)
	sink := c.sink(l.options.SkipInvalid)
	for i := range g.members {
		m := &g.members[i]
		c.document, c.notes, c.graph, c.lastView = m.document, notes{}, 0, nil
		m.err = l.parse(ctx, m.from, m.document.Base, func() (*input.Stream, error) { return l.openWhole(m.from, &g.text) }, sink)
		m.quads, m.graphs, m.notes = len(c.quads), len(c.graphs), c.notes
		if m.err != nil {
			break
		}
	}
	l.terms.LookupAll(&g.batch.terms)
}

// openWhole reads a file into text with few system calls.
func (l *Loader) openWhole(from *origin, text *bytes.Buffer) (*input.Stream, error) {
	text.Reset()
	file, err := os.OpenFile(from.path, os.O_RDONLY|syscall.O_NONBLOCK, 0) // or package os would set and clear that flag
	if err == nil {
		_, err = text.ReadFrom(file)
		file.Close()
	}
	if err != nil {
		return input.Open(from.path, l.inputOptions()) // which explains the error
	}
	return input.FromBytes(from.path, text.Bytes(), l.inputOptions())
}

// mergeBundle finishes the members' documents up to the first that fails, and counts them.
func (l *Loader) mergeBundle(g *bundle) (merged int, err error) {
	ids := l.terms.InternAll(&g.batch.terms)
	var previous member
	for i, m := range g.members {
		if m.err != nil {
			return i, m.err
		}
		b := newBuilder(l.terms, m.document)
		if err := b.addNumbered(ids, g.batch.quads[previous.quads:m.quads], g.batch.graphs[previous.graphs:m.graphs], m.notes); err != nil {
			return i, err
		}
		if l.options.Warn != nil {
			b.report(l.options.Warn)
		}
		b.finish(1)
		if i > 0 && slices.Equal(m.document.Prefixes, previous.document.Prefixes) { // as in most files of one export
			m.document.Prefixes = previous.document.Prefixes
		}
		l.bytesRead += m.from.file.Size()
		previous = m
	}
	if l.options.Progress != nil {
		l.options.Progress(l.bytesRead)
	}
	return len(g.members), nil
}

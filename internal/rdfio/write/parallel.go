package write

import (
	"context"
	"iter"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/base/inorder"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// pageBytes is about how many bytes of terms one thread prints at a time.
const pageBytes = 256 << 10

// A page is a stretch of the rows or quads to print.
type page[T any] struct {
	items    []T
	previous T    // the item before them
	isFirst  bool // there is none
}

// A layout says how to print a sequence a page at a time.
type layout[T any] struct {
	size func(T) int
	// together, if set, reports whether two neighbours must be on one page.
	together func(a, b T) bool
	// print is called on many threads at once, each with an output of its own.
	print func(*output, *page[T])
}

// run cuts items into pages on this thread, and has others print them.
func (l layout[T]) run(out *output, items iter.Seq[T]) {
	if out.flush() != nil {
		return
	}
	type sheet struct {
		page *page[T]
		text output
	}
	var spare sync.Pool
	pages, ended := make(chan *page[T], out.threads), make(chan struct{})
	go func() {
		defer close(ended)
		out.err = inorder.Steps[sheet]{
			Next: func(s *sheet) (more bool, _ error) {
				s.page, more = <-pages
				return more, nil
			},
			Work: func(s *sheet) error {
				s.text.buf = s.text.buf[:0]
				l.print(&s.text, s.page)
				spare.Put(s.page)
				return nil
			},
			Finish: func(s *sheet) error {
				_, err := out.to.Write(s.text.buf)
				return err
			},
		}.Run(context.Background(), out.threads)
	}()
	defer func() {
		close(pages)
		<-ended
	}()
	for p := range l.pages(items, &spare) {
		select {
		case pages <- p:
		case <-ended:
			return
		}
	}
}

func (l layout[T]) pages(items iter.Seq[T], spare *sync.Pool) iter.Seq[*page[T]] {
	return func(yield func(*page[T]) bool) {
		p, size := &page[T]{isFirst: true}, 0
		for item := range items {
			if size >= pageBytes && (l.together == nil || !l.together(p.items[len(p.items)-1], item)) {
				next, reused := spare.Get().(*page[T])
				if !reused {
					next = &page[T]{items: make([]T, 0, len(p.items))}
				}
				*next = page[T]{items: next.items[:0], previous: p.items[len(p.items)-1]}
				if !yield(p) {
					return
				}
				p, size = next, 0
			}
			p.items = append(p.items, item)
			size += l.size(item)
		}
		if len(p.items) > 0 {
			yield(p)
		}
	}
}

// itemOverhead stands for an item's own memory and punctuation.
const itemOverhead = 32

func quadSize(q rdf.Quad) int {
	return itemOverhead + len(termkey.Of(q.Subject)) + len(termkey.Of(q.Predicate)) + len(termkey.Of(q.Object)) + len(termkey.Of(q.Graph))
}

func sameSubject(a, b rdf.Quad) bool { return a.Subject == b.Subject && a.Graph == b.Graph }

// bySubject yields each run of quads with one subject in one graph.
func bySubject(quads []rdf.Quad) iter.Seq[[]rdf.Quad] {
	return func(yield func([]rdf.Quad) bool) {
		for start, end := 0, 0; start < len(quads); start = end {
			for end < len(quads) && sameSubject(quads[start], quads[end]) {
				end++
			}
			if !yield(quads[start:end]) {
				return
			}
		}
	}
}

func rowSize(row []rdf.Term) int {
	size := itemOverhead
	for _, t := range row {
		size += len(termkey.Of(t))
	}
	return size
}

// runRows prints pages of rows. It copies them, since the slice of a row may be reused.
func runRows(out *output, rows iter.Seq[[]rdf.Term], printPage func(*output, *page[[]rdf.Term])) {
	layout[[]rdf.Term]{size: rowSize, print: printPage}.run(out, func(yield func([]rdf.Term) bool) {
		const largestBlock = 4 << 10
		var block []rdf.Term
		for row := range rows {
			if cap(block)-len(block) < len(row) {
				block = make([]rdf.Term, 0, len(row)+min(2*cap(block), largestBlock))
			}
			block = append(block, row...)
			if !yield(block[len(block)-len(row):]) {
				return
			}
		}
	})
}

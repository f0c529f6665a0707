package sets

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A Reader lists the members of a set. It serves as an index on the table of a
// view, and takes a fraction of the room.
type Reader struct {
	view    View
	cache   *Cache
	family  *Family
	workers []worker
}

// Reader returns a reader of a whole table, for so many workers.
func (c *Cache) Reader(view View, workers int) *Reader {
	return &Reader{view: view, cache: c, workers: make([]worker, workers)}
}

// Update must be called before each run.
func (r *Reader) Update(ctx context.Context) (err error) {
	r.family, err = r.cache.Family(ctx, r.view)
	return err
}

// Generate yields the members for a key. It implements plan.Generator.
func (r *Reader) Generate(_ context.Context, number int, key []store.ID, yield func([]store.ID, int) error) error {
	set := r.family.of(key)
	if set == nil {
		return nil
	}
	w := &r.workers[number]
	w.members = r.cache.numbering.appendMembers(w.members[:0], set)
	return yield(w.members, len(w.members))
}

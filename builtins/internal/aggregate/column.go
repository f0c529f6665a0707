package aggregate

import "github.com/sparql2dl/sparql2dl/internal/data/store"

// A column is a buffer of values that can be viewed as rows.
type column struct {
	ids []store.ID

	// Making a view allocates, so a short column is copied under one that is kept.
	short   []store.ID
	view    store.Rows
	numbers []uint32 // 0, 1, 2, …
}

const shortColumn = 256

// rows returns a view that is valid until the next call.
func (c *column) rows() store.Rows {
	if len(c.ids) > shortColumn {
		return store.RowsOf(1, len(c.ids), c.ids)
	}
	if c.short == nil {
		c.short = make([]store.ID, shortColumn)
		c.view = store.RowsOf(1, shortColumn, c.short)
		for row := range uint32(shortColumn) {
			c.numbers = append(c.numbers, row)
		}
	}
	return c.view.Only(c.numbers[:copy(c.short, c.ids)])
}

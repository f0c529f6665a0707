package store

const (
	pageShift = 14
	pageRows  = 1 << pageShift
)

// pages holds rows end to end in blocks of pageRows, so that growing neither
// moves them nor needs room for them twice. Only a lone first page is shorter.
// A copy of the struct is a snapshot: it can be read while the original grows.
type pages struct {
	arity, count int
	blocks       [][]ID
	spare        []ID // for the next pages
}

// pagesOver cuts row-major cells into pages without copying them.
func pagesOver(arity, count int, cells []ID) pages {
	p := pages{arity: arity, count: count}
	for start := 0; start < count; start += pageRows {
		p.blocks = append(p.blocks, cells[start*arity:min(start+pageRows, count)*arity])
	}
	return p
}

func (p *pages) at(row uint32, column int) ID {
	return p.blocks[row>>pageShift][int(row%pageRows)*p.arity+column]
}

func (p *pages) row(row uint32) []ID {
	start := int(row%pageRows) * p.arity
	return p.blocks[row>>pageShift][start : start+p.arity : start+p.arity]
}

// appendColumns appends some columns of the rows in a range.
func (p *pages) appendColumns(cells []ID, from, to int, columns []int) []ID {
	for number := from; number < to; number++ {
		row := p.row(uint32(number))
		for _, column := range columns {
			cells = append(cells, row[column])
		}
	}
	return cells
}

// appendRows appends the rows in a range.
func (p *pages) appendRows(cells []ID, from, to int) []ID {
	for from < to {
		start := from % pageRows
		count := min(to-from, pageRows-start)
		cells, from = append(cells, p.blocks[from>>pageShift][start*p.arity:][:count*p.arity]...), from+count
	}
	return cells
}

// extend adds count rows, for [pages.put] to fill.
func (p *pages) extend(count int) {
	for count > 0 {
		used := p.count % pageRows
		fit := min(count, pageRows-used)
		p.makeRoom(used, used+fit)
		count, p.count = count-fit, p.count+fit
	}
}

// put fills the last count rows.
func (p *pages) put(cells []ID, count int) {
	cells = cells[:count*p.arity]
	for row := p.count - count; len(cells) > 0; row += pageRows - row%pageRows {
		cells = cells[copy(p.blocks[row>>pageShift][row%pageRows*p.arity:], cells):]
	}
}

// makeRoom sees that the page to write to, which has used rows, has room for wanted.
func (p *pages) makeRoom(used, wanted int) {
	switch {
	case p.count == 0:
		p.blocks = [][]ID{make([]ID, wanted*p.arity)}
	case used == 0:
		p.blocks = append(p.blocks, p.newPage())
	case p.count < pageRows && len(p.blocks[0]) < wanted*p.arity:
		longer := make([]ID, min(2*wanted, pageRows)*p.arity)
		copy(longer, p.blocks[0])
		p.blocks = [][]ID{longer} // snapshots keep the old list
	}
}

// newPage cuts the pages of a large table from larger blocks.
func (p *pages) newPage() (page []ID) {
	const cellsInHugePage = hugePage / 4
	size := pageRows * p.arity
	if len(p.spare) < size {
		if p.count*p.arity < cellsInHugePage {
			return make([]ID, size)
		}
		p.spare = reserveLarge[ID](max(size, 4*cellsInHugePage))
	}
	page, p.spare = p.spare[:size:size], p.spare[size:]
	return page
}

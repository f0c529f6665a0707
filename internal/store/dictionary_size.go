package store

// Size returns about how many bytes d holds, not counting the layers below it.
func (d *Dictionary) Size() int64 {
	const perTerm = 24 // its place and its share of the slots
	d.mu.Lock()
	defer d.mu.Unlock()
	size := d.count.Load() * perTerm
	if index := d.keys.index.Load(); index != nil {
		for _, block := range index.blocks {
			size += int64(len(block))
		}
	}
	return size
}

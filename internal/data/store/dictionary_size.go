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

// A growthLimit is how many more bytes of terms a dictionary will take.
type growthLimit struct {
	left    int64
	refusal error
}

// LimitGrowth lets d take only so many bytes of new terms until lift is called. Past
// that it is full, and [Dictionary.Err] returns refusal.
func (d *Dictionary) LimitGrowth(bytes int64, refusal error) (lift func()) {
	set := func(r *growthLimit) {
		d.mu.Lock()
		defer d.mu.Unlock()
		d.growth = r
	}
	set(&growthLimit{bytes, refusal})
	return func() { set(nil) }
}

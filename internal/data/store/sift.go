package store

// sift adds some rows from cell next on, and moves the new ones down to cell
// kept. It stops before a row of another shard, and returns how far both got.
func (s *Set) sift(cells []ID, next, kept int) (int, int) {
	cells = cells[:min(len(cells), next+cacheBatch*s.arity)]
	if s.scattered > coldAbove {
		s.warm(cells[next:])
	}
	switch s.arity {
	case 1:
		return s.siftIDs(cells, next, kept)
	case 2:
		return s.siftPairs(cells, next, kept)
	default:
		return s.siftRows(cells, next, kept)
	}
}

// warm draws the memory that adding the rows will touch into the cache. Adding
// waits for one miss after another, because it branches on what it loads. Here
// the addresses are listed first, so that the loads are close enough to overlap.
func (s *Set) warm(cells []ID) {
	const chunk = 64
	var slots [chunk]*ID
	var words [chunk]*uint32
	arity, member, touched := s.arity, s.member, s.touched
	for count := chunk; count == chunk; cells = cells[count*arity:] {
		for count = 0; count < chunk && count*arity < len(cells); count++ {
			row := cells[count*arity:]
			if !s.owns(row) {
				break
			}
			slots[count] = &s.slots[s.home(hashOf(row, s.key))*arity+member]
		}
		for _, slot := range slots[:count] {
			touched += uint32(*slot)
		}
		grouped := 0
		for i, slot := range slots[:count] {
			if isGroup(*slot) {
				words[grouped] = s.groups[*slot/2-1].firstWord(cells[i*arity+member])
				grouped++
			}
		}
		for _, word := range words[:grouped] {
			touched += *word
		}
	}
	s.touched = touched
}

func (s *Set) siftIDs(cells []ID, next, kept int) (int, int) {
	for _, id := range cells[next:] {
		if s.groups[0].add(id, s.memory) {
			cells[kept] = id
			kept++
		}
	}
	return len(cells), kept
}

func (s *Set) siftRows(cells []ID, next, kept int) (int, int) {
	var slot []ID // of the previous row
	for ; next < len(cells); next += s.arity {
		row := cells[next : next+s.arity]
		if slot == nil || !agree(row, slot, s.key) {
			if !s.owns(row) {
				break
			}
			slot = s.slotFor(row, hashOf(row, s.key))
		}
		if s.addTo(slot, row[s.member]) {
			for _, id := range row {
				cells[kept] = id
				kept++
			}
		}
	}
	return next, kept
}

// siftPairs is where recursive rules spend their time.
func (s *Set) siftPairs(cells []ID, next, kept int) (int, int) {
	member := s.member & 1
	for next < len(cells) {
		if !s.owns(cells[next:]) {
			break
		}
		key := cells[next+1-member]
		slot := s.slotFor(cells[next:], mix(0, key))
		for next < len(cells) && cells[next+1-member] == key {
			if held := slot[member]; isGroup(held) && s.groups[held/2-1].state >= isBitmap {
				start := next
				next, kept = s.groups[held/2-1].siftRun(cells, next, kept, member)
				s.scattered -= (next-start)/2 - 1
				if next == len(cells) || cells[next+1-member] != key {
					break
				}
			}
			if pair := [2]ID(cells[next:]); s.addTo(slot, pair[member]) {
				cells[kept], cells[kept+1] = pair[0], pair[1]
				kept += 2
			}
			next += 2
		}
	}
	return next, kept
}

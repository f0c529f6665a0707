package store

// mix folds one more ID into a hash. Both halves of the result are well spread,
// even for IDs that follow each other.
func mix(hash uint64, id ID) uint64 {
	hash = (hash ^ uint64(id)) * 0x9E3779B97F4A7C15
	return hash ^ hash>>32
}

// hashOf hashes the given columns of row.
func hashOf(row []ID, columns []int) uint64 {
	var hash uint64
	for _, column := range columns {
		hash = mix(hash, row[column])
	}
	return hash
}

// agree reports whether two rows are equal in the given columns.
func agree(a, b []ID, columns []int) bool {
	for _, column := range columns {
		if a[column] != b[column] {
			return false
		}
	}
	return true
}

// crowded reports whether an open-addressing table must grow to take one more entry.
func crowded(entries, slots int) bool { return 4*(entries+1) > 3*slots }

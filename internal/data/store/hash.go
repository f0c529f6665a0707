package store

import "math/bits"

const (
	// cacheBatch is a number of rows whose slots fit in the cache together.
	cacheBatch = 512
	// coldAbove is the number of entries from which a hash table is taken not to be in the cache.
	coldAbove = 2048
)

// mix folds one more ID into a hash, whose high bits are the good ones. The
// factor is 2^64 over the golden ratio, which spaces neighbouring IDs evenly:
// dense keys collide less often than random ones would.
func mix(hash uint64, id ID) uint64 {
	return (bits.RotateLeft64(hash, 31) ^ uint64(id)) * 0x9E3779B97F4A7C15
}

// home returns the first slot to try for a hash, in a table of the given size.
func home(hash uint64, size int) int {
	slot, _ := bits.Mul64(hash, uint64(size))
	return int(slot)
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

package store

// Reserve is make for a slice that may be large and is read at random.
func Reserve[T any](length int) []T { return reserveLarge[T](length) }

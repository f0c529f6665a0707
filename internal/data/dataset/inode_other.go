//go:build !unix

package dataset

import "os"

func inode(os.FileInfo) uint64 { return 0 }

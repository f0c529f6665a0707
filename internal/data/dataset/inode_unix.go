//go:build unix

package dataset

import (
	"os"
	"syscall"
)

// inode tells apart files that an archive gave the same size and time.
func inode(file os.FileInfo) uint64 {
	if stat, ok := file.Sys().(*syscall.Stat_t); ok {
		return stat.Ino
	}
	return 0
}

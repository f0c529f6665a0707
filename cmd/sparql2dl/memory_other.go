//go:build !linux

package main

import "github.com/pbnjay/memory"

// availableMemory returns the memory of the machine, or 0 if that is not known.
func availableMemory() int64 { return int64(memory.TotalMemory()) }

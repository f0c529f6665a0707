package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// delayCollection puts off the first garbage collection until the heap has
// 32 MB, which a small job never reaches. Go would start at 4 MB, and spend a
// third of such a job's time on it. The usual pace holds from then on.
func delayCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(800)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}

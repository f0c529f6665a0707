package main

import (
	"fmt"
	"math"
	"os"
	"path"
	"slices"
	"strings"
	"syscall"
)

// availableMemory returns the least of what the machine, the control group and
// the process's own limits leave for the heap, or 0 if none is known.
func availableMemory() int64 {
	var bounds []int64
	if kilobytes, ok := fieldOf("/proc/meminfo", "MemAvailable:"); ok {
		bounds = append(bounds, kilobytes<<10)
	}
	bounds = append(bounds, controlGroupLimits()...)
	// Go reserves much address space at the start, which counts against these.
	for resource, used := range map[int]string{syscall.RLIMIT_AS: "VmSize:", syscall.RLIMIT_DATA: "VmData:"} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil && uint64(limit.Cur) < math.MaxInt64 { //nolint:unconvert // narrower on some systems
			kilobytes, _ := fieldOf("/proc/self/status", used)
			// Freed pages keep their addresses, so the heap can use only a part of the rest.
			bounds = append(bounds, max(int64(limit.Cur)-kilobytes<<10, 1)/2)
		}
	}
	if len(bounds) == 0 {
		return 0
	}
	return slices.Min(bounds)
}

// controlGroupLimits returns the limits of the process's control group and of
// those above it, in either version of the hierarchy.
func controlGroupLimits() (limits []int64) {
	membership, _ := os.ReadFile("/proc/self/cgroup")
	for line := range strings.Lines(string(membership)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		root, file := "/sys/fs/cgroup", "memory.max"
		if slices.Contains(strings.Split(fields[1], ","), "memory") {
			root, file = "/sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if fields[1] != "" {
			continue
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			if limit, ok := fieldOf(path.Join(root, group, file), ""); ok {
				limits = append(limits, limit)
			}
			if group == "/" {
				break
			}
		}
	}
	return limits
}

// fieldOf returns the number that follows a label in a file of the kernel's.
func fieldOf(file, label string) (int64, bool) {
	content, _ := os.ReadFile(file)
	_, rest, _ := strings.Cut(string(content), label)
	var number int64
	_, err := fmt.Sscan(rest, &number)
	return number, err == nil
}

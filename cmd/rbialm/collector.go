package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// A book streams through a small heap, which would otherwise be collected every few megabytes. So some garbage is always
// allowed, and more as the hashes of a large book's ids grow.
const (
	leastSpare = 16 << 20
	mostSpare  = 96 << 20
)

// paceCollector allows garbage by what a collection costs, which is the heap that holds pointers. Go's own rule would
// double a large book's hashes of ids, though they cost nothing to collect. GOGC turns this off.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(heap)
	debug.SetGCPercent(garbagePercent(heap[0].Value.Uint64(), heap[1].Value.Uint64()))
	runtime.AddCleanup(new(*int), func(struct{}) { paceCollector() }, struct{}{}) // it runs after the next collection
}

func garbagePercent(live, withPointers uint64) int {
	const least, most = 10, 400 // the first collection comes at 4 MB for each 100
	spare := max(leastSpare, withPointers, min(3*withPointers, 2*leastSpare), min(max(live, 2*leastSpare)-2*leastSpare, mostSpare))
	return int(min(max(100*spare/max(live, 1), least), most))
}

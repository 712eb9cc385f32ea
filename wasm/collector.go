//go:build js && wasm

package main

import (
	"runtime"
	"runtime/debug"
)

// Wasm memory never shrinks, so Go collects garbage well before the heap has
// doubled. The engine's live heap is often tiny, though, and would then be
// collected all the time, on the only thread there is. A ballast, whose own
// pages are never touched, allows some 8 MB of garbage at the least.
const (
	usualPercent = 30
	ballastBytes = 26 << 20
	// A large heap is mostly numbers, which cost the collector nothing to trace.
	largeCall, largePercent = 8 << 20, 10
)

// tuneCollector returns the ballast, to be kept alive.
func tuneCollector() []byte {
	debug.SetGCPercent(usualPercent)
	return make([]byte, ballastBytes)
}

// makeRoom lets a call with large inputs reuse the memory of the last, and returns what to do after it.
func makeRoom(inputBytes int) (after func()) {
	if inputBytes < largeCall {
		return func() {}
	}
	debug.SetGCPercent(largePercent)
	runtime.GC()
	return func() { debug.SetGCPercent(usualPercent) }
}

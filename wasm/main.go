//go:build js && wasm

// Command wasm is the engine as a worker runs it. It defines one JavaScript
// function, varlabCall(spec, block, data, inputs), which returns {kind, body, columns}.
// web/engine/protocol.ts describes both.
package main

import (
	"runtime"
	"runtime/debug"

	"github.com/hack-pad/safejs"

	"varlab/internal/engine"
)

// Wasm memory never shrinks, so Go collects garbage well before the heap has
// doubled. The engine's live heap is often tiny, though, and would then be
// collected all the time, on the only thread there is. A ballast, whose own
// pages are never touched, allows some 8 MB of garbage at the least.
const (
	gcPercent    = 30
	ballastBytes = 26 << 20
)

func main() {
	debug.SetGCPercent(gcPercent)
	ballast := make([]byte, ballastBytes)
	if err := export("varlabCall", (&engine.Engine{ColumnsApart: true}).Call); err != nil {
		panic(err)
	}
	<-make(chan struct{})
	runtime.KeepAlive(ballast)
}

// export makes run a global JavaScript function.
func export(name string, run func(engine.Call) engine.Reply) error {
	function, err := safejs.FuncOf(func(_ safejs.Value, args []safejs.Value) any {
		return serve(run, args)
	})
	if err != nil {
		return err
	}
	return safejs.Global().Set(name, function.Value())
}

//go:build js && wasm

// Command wasm is the engine as a worker runs it. It defines one JavaScript
// function, varlabCall(spec, block, data, inputs), which returns {kind, body}.
// web/engine/protocol.ts describes both.
package main

import (
	"runtime"

	"github.com/hack-pad/safejs"

	"varlab/internal/engine"
)

// ballastBytes raises the heap size at which Go collects garbage. The engine's
// live heap is tiny, so it would otherwise collect every few megabytes, on the
// only thread there is. Unlike a high GOGC, a ballast does not multiply the
// memory of a large job, and its own pages are never touched.
const ballastBytes = 16 << 20

func main() {
	ballast := make([]byte, ballastBytes)
	if err := export("varlabCall", engine.New().Call); err != nil {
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

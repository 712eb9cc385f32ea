//go:build js && wasm

// Command wasm is the engine as a worker runs it. It defines one JavaScript
// function, varlabCall(spec, block, data, inputs, copied), which returns {kind, body, columns}.
// web/engine/protocol.ts describes both.
package main

import (
	"runtime"

	"github.com/hack-pad/safejs"

	"varlab/internal/engine"
)

func main() {
	ballast := tuneCollector()
	useWorkersDecoder()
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

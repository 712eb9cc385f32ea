//go:build js && wasm

package main

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/hack-pad/safejs"

	"varlab/internal/engine"
	"varlab/internal/figure"
)

// serve answers one call from JavaScript. The engine recovers its own panics.
func serve(run func(engine.Call) engine.Reply, args []safejs.Value) map[string]any {
	call, err := readCall(args)
	if err != nil {
		return fault(err)
	}
	reply := run(call)
	body, err := toJS(reply.Body)
	if err != nil {
		return fault(err)
	}
	columns := make([]any, len(reply.Columns))
	for i, values := range reply.Columns {
		column, err := toJS(figure.Bytes(values))
		if err != nil {
			return fault(err)
		}
		columns[i] = safejs.Unsafe(column)
	}
	return map[string]any{"kind": reply.Kind, "body": safejs.Unsafe(body), "columns": columns}
}

func fault(cause error) map[string]any {
	message, _ := json.Marshal(map[string]string{"message": "The engine's bridge failed: " + cause.Error()})
	// If not even this can be allocated, the body is undefined and the worker reports its own death.
	body, _ := toJS(message)
	return map[string]any{"kind": "fault", "body": safejs.Unsafe(body)}
}

func readCall(args []safejs.Value) (engine.Call, error) {
	if len(args) != 4 {
		return engine.Call{}, fmt.Errorf("want 4 arguments, got %d", len(args))
	}
	spec, specErr := args[0].String()
	block, blockErr := args[1].Int()
	data, dataErr := toGo(args[2])
	inputs, inputsErr := listToGo(args[3])
	call := engine.Call{Spec: []byte(spec), Block: block, Data: data, Inputs: inputs}
	return call, errors.Join(specErr, blockErr, dataErr, inputsErr)
}

func listToGo(list safejs.Value) ([][]byte, error) {
	length, err := list.Length()
	if err != nil {
		return nil, err
	}
	items := make([][]byte, length)
	for i := range items {
		item, err := list.Index(i)
		if err != nil {
			return nil, err
		}
		if items[i], err = toGo(item); err != nil {
			return nil, err
		}
	}
	return items, nil
}

// toGo copies a Uint8Array. Only null gives nil.
func toGo(array safejs.Value) ([]byte, error) {
	if array.IsNull() {
		return nil, nil
	}
	length, err := array.Length()
	if err != nil {
		return nil, err
	}
	bytes := make([]byte, length)
	_, err = safejs.CopyBytesToGo(bytes, array)
	return bytes, err
}

func toJS(bytes []byte) (safejs.Value, error) {
	constructor, err := safejs.Global().Get("Uint8Array")
	if err != nil {
		return safejs.Undefined(), err
	}
	array, err := constructor.New(len(bytes))
	if err != nil {
		return safejs.Undefined(), err
	}
	_, err = safejs.CopyBytesToJS(array, bytes)
	return array, err
}

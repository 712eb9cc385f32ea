//go:build js && wasm

package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/hack-pad/safejs"

	"varlab/internal/base/figure"
	"varlab/internal/engine"
	"varlab/internal/input/sheet/charset"
)

// serve answers one call from JavaScript. The engine recovers its own panics.
func serve(run func(engine.Call) engine.Reply, args []safejs.Value) map[string]any {
	if len(args) != 5 {
		return fault(fmt.Errorf("want 5 arguments, got %d", len(args)))
	}
	arrays, size, err := listed(args[3])
	if err != nil {
		return fault(err)
	}
	defer makeRoom(size)()
	call, err := readCall(args, arrays)
	if err != nil {
		return fault(err)
	}
	reply := run(call)
	body, err := toJS(reply.Body)
	columns := make([]any, len(reply.Columns))
	for i, values := range reply.Columns {
		column, columnErr := toJS(figure.Bytes(values))
		columns[i], err = safejs.Unsafe(column), cmp.Or(err, columnErr)
	}
	if err != nil {
		return fault(err)
	}
	return map[string]any{"kind": reply.Kind, "body": safejs.Unsafe(body), "columns": columns}
}

func fault(cause error) map[string]any {
	message, _ := json.Marshal(map[string]string{"message": "The engine's bridge failed: " + cause.Error()})
	// If not even this can be allocated, the body is undefined and the worker reports its own death.
	body, _ := toJS(message)
	return map[string]any{"kind": "fault", "body": safejs.Unsafe(body)}
}

// readCall copies the arguments, and then says so, since JavaScript can free its own at once.
func readCall(args, inputs []safejs.Value) (engine.Call, error) {
	spec, specErr := args[0].String()
	block, blockErr := args[1].Int()
	data, err := toGo(args[2])
	call := engine.Call{Spec: []byte(spec), Block: block, Data: data, Inputs: make([][]byte, len(inputs))}
	for i := 0; i < len(inputs) && err == nil; i++ {
		call.Inputs[i], err = toGo(inputs[i])
	}
	_, copiedErr := args[4].Invoke()
	return call, errors.Join(specErr, blockErr, err, copiedErr)
}

// listed returns the arrays in a list, and the sum of their lengths.
func listed(list safejs.Value) (arrays []safejs.Value, size int, err error) {
	count, err := list.Length()
	for i := 0; i < count && err == nil; i++ {
		array, indexErr := list.Index(i)
		length, lengthErr := array.Length()
		arrays, size, err = append(arrays, array), size+length, errors.Join(indexErr, lengthErr)
	}
	return arrays, size, err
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

// useWorkersDecoder makes the engine read text through two functions that the worker defines.
func useWorkersDecoder() {
	charset.Detect = func(sample []byte) string {
		result, _ := callWithBytes("varlabDetect", sample, "")
		// It throws for an encoding that TextDecoder lacks, such as UTF-32. Convert then refuses the name "<undefined>".
		name, _ := result.String()
		return name
	}
	charset.Convert = func(data []byte, name string) ([]byte, error) {
		result, err := callWithBytes("varlabConvert", data, name)
		if err != nil {
			return nil, err
		}
		return toGo(result)
	}
}

func callWithBytes(function string, data []byte, name string) (safejs.Value, error) {
	array, err := toJS(data)
	if err != nil {
		return safejs.Undefined(), err
	}
	return safejs.Global().Call(function, array, name)
}

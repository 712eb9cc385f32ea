//go:build js && wasm

package main

import (
	"github.com/hack-pad/safejs"

	"varlab/internal/input/sheet/charset"
)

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

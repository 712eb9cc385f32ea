//go:build js && wasm

package main

import (
	"reflect"
	"strings"
	"syscall/js"
	"testing"

	"varlab/internal/engine"
)

func array(bytes ...byte) js.Value {
	value := js.Global().Get("Uint8Array").New(len(bytes))
	js.CopyBytesToJS(value, bytes)
	return value
}

// callThrough calls from JavaScript a fake engine, and returns what each side got.
func callThrough(t *testing.T, args ...any) (call engine.Call, kind, body string) {
	t.Helper()
	err := export("underTest", func(got engine.Call) engine.Reply {
		call = got
		return engine.Reply{Kind: "bytes", Body: []byte("\x00\xff")}
	})
	if err != nil {
		t.Fatal(err)
	}
	reply := js.Global().Call("underTest", append(args, js.Global().Get("Date"))...) // any function will do
	bytes := make([]byte, reply.Get("body").Length())
	js.CopyBytesToGo(bytes, reply.Get("body"))
	return call, reply.Get("kind").String(), string(bytes)
}

func TestBytesCrossUnchanged(t *testing.T) {
	call, kind, body := callThrough(t, "λ", 3, array(1, 255), []any{array(), array(7)})
	want := engine.Call{Spec: []byte("λ"), Block: 3, Data: []byte{1, 255}, Inputs: [][]byte{{}, {7}}}
	if !reflect.DeepEqual(call, want) {
		t.Errorf("the engine got %+v, want %+v", call, want)
	}
	if kind != "bytes" || body != "\x00\xff" {
		t.Errorf("JavaScript got %s %q", kind, body)
	}
}

func TestOnlyNullMeansTheSameDataAgain(t *testing.T) {
	if call, _, _ := callThrough(t, "", -1, nil, []any{}); call.Data != nil {
		t.Errorf("null became %v", call.Data)
	}
	if call, _, _ := callThrough(t, "", -1, array(), []any{}); call.Data == nil {
		t.Error("an empty array became nil")
	}
}

func TestWrongArgumentsAreAFault(t *testing.T) {
	for _, args := range [][]any{{}, {"", "x", nil, []any{}}, {"", 0, 5, []any{}}, {"", 0, nil, []any{[]any{1}}}} {
		if _, kind, body := callThrough(t, args...); kind != "fault" || !strings.Contains(body, `"message"`) {
			t.Errorf("%v gave %s %q", args, kind, body)
		}
	}
}

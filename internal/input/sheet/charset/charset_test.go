package charset

import (
	"bytes"
	"testing"
)

func TestMarksAreRemovedAndDamageIsReplaced(t *testing.T) {
	for data, want := range map[string]string{"\ufeff\ufeffKöp": "Köp", "\ufeffï»¿Köp": "Köp", "\ufeffK\xf6p": "K\ufffdp"} {
		if got, err := Decode([]byte(data), "utf-8"); err != nil || string(got) != want {
			t.Errorf("%q became %q, %v", data, got, err)
		}
	}
}

func TestOnlyASampleOfALongTextIsExamined(t *testing.T) {
	defer func(detect func([]byte) string) { Detect = detect }(Detect)
	examined := 0
	Detect = func(sample []byte) string {
		examined = len(sample)
		return "big5"
	}
	if name := Of(bytes.Repeat([]byte("1,2\n"), 1e6)); name != "big5" || examined != sampleBytes {
		t.Errorf("got %s from %d bytes", name, examined)
	}
}

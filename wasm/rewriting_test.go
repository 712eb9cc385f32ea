//go:build js && wasm

package main

import (
	"runtime"
	"slices"
	"testing"
)

// web/build/wasm rewrites every jump and some calls. These tests take the ways that the engine's own seldom do.

func TestAGoroutineResumesInsideNestedLoops(t *testing.T) {
	var got []int
	for i := range 3 {
		for j := range i + 1 {
			if j == 1 {
				runtime.Gosched()
				continue
			}
			for k := range 2 {
				runtime.GC()
				got = append(got, 100*i+10*j+k)
			}
		}
		runtime.Gosched()
	}
	if want := []int{0, 1, 100, 101, 200, 201, 220, 221}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// twoWaysIn has a loop that is entered at its top or in its middle, inside another.
func twoWaysIn(rounds int) (trail string) {
	for round := range rounds {
		left := 2
		if round%2 == 1 {
			goto middle
		}
	top:
		trail += "t"
		runtime.Gosched()
	middle:
		trail += "m"
		if left--; left > 0 {
			goto top
		}
		trail += " "
	}
	return trail
}

func TestALoopCanBeEnteredInItsMiddle(t *testing.T) {
	if got, want := twoWaysIn(4), "tmtm mtm tmtm mtm "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func sumDown(n int) (sum int) {
	for i := range min(n, 1) {
		sum += n + sumDown(n-1-i)
	}
	return sum
}

func TestTheStackGrowsUnderALoop(t *testing.T) {
	done := make(chan int)
	go func() { done <- sumDown(2000) }()
	if got, want := <-done, 2000*2001/2; got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestEveryKindOfPanicIsRecovered(t *testing.T) {
	var pointer *int
	list, zero := make([]int, 2), 0
	for want, fail := range map[string]func() int{
		"index out of range [2] with length 2":              func() int { return list[2+zero] },
		"slice bounds out of range [:3] with capacity 2":    func() int { return len(list[:3+zero]) },
		"integer divide by zero":                            func() int { return 1 / zero },
		"invalid memory address or nil pointer dereference": func() int { return *pointer },
	} {
		got := func() (message string) {
			defer func() { message = recover().(runtime.Error).Error() }()
			for range 2 {
				zero += fail()
			}
			return "no panic"
		}()
		if got != "runtime error: "+want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

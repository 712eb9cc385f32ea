package forecasts

import "testing"

func TestParameterLabel(t *testing.T) {
	if got, want := parameterLabel("S.P.beta2"), "S.P: β₂ (memory)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

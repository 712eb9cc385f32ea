package view_test

import (
	"strings"
	"testing"
)

func TestTheCostOfSellingOutIsWorkedAndPrinted(t *testing.T) {
	const problem = `{"levels":[0.99],"positions":[{"value":-1e6,"volatility":0.01,"spread":0.02,"spreadVolatility":0.01}]}`
	s := show(t, "", problem, `{"view":"calculate"}`)
	redo(t, s)
	// 500,000 × (0.02 + 2.326348 × 0.01), and 23,263.48 more
	if !strings.Contains(s.prose(), "Selling out costs 21,632, which makes the VaR 44,895.") {
		t.Errorf("got %s", s.prose())
	}
	text := answer[struct{ Text string }](t, "", problem, `{"view":"calculate","format":"table"}`).Text
	if !strings.Contains(text, "21,632") || !strings.Contains(text, "44,895") {
		t.Errorf("got %s", text)
	}
}

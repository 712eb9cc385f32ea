package heading

import "testing"

func TestLevel(t *testing.T) {
	for header, want := range map[string]float64{
		"VaR99": 0.99, "VaR 99%": 0.99, "VaR(1%)": 0.99, "var_0.01": 0.99, "VaR05": 0.95, "ES_975": 0.975, "ES 97,5 %": 0.975, "VaR 0.5%": 0.995,
		"VaR 10%": 0.9, "1-day VaR 95": 0.95, "VaR 99 1d": 0.99, "VaR 10d": 0, "VaRx10": 0, "VaR 250": 0, "VaR": 0,
	} {
		if got, _ := Level(header); got != want {
			t.Errorf("%s: got %v, want %v", header, got, want)
		}
	}
}

func TestNamesYield(t *testing.T) {
	for name, want := range map[string]bool{
		"Yield": true, "DGS10": true, "^TNX": true, "10Y": true, "3 Mo": true, "EURIBOR_3M": true, "AAPL(DY)": true, "Ränta": true,
		"High Yield": false, "Dividend Yield ETF": false, "3M": false, "Rate": false, "GS": false, "Dynamic": false,
	} {
		if NamesYield(name, false) != want {
			t.Errorf("%s: want %v", name, want)
		}
	}
}

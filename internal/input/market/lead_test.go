package market

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// closing returns prices that follow one market and noise of their own. A share of the market's move comes a day late,
// and a negative beta moves against it.
func closing(seed uint64, beta, late float64) []float64 {
	market, prices := walk(seed/100, 0.01), walk(1000+seed, 0.005)
	for t := range prices {
		prices[t] *= math.Pow(math.Pow(market[t], 1-late)*math.Pow(market[max(t-1, 0)], late)/100, beta)
	}
	return prices
}

func TestWeeksAreOfferedWhereClosingTimesDiffer(t *testing.T) {
	york, boston, tokyo := closing(1, 1, 0), closing(2, 1, 0), closing(3, 1, 0.8)
	for want, text := range map[string]string{
		`^(York|Boston) and Tokyo correlate 0\.[12]\d by the day and 0\.[67]\d over five days: Tokyo follows`: table("York,Tokyo,Boston", york, tokyo, boston),
		`^York and Tokyo correlate 0\.`:     table("Tokyo,York", asReturns(tokyo), asReturns(york)),
		`^York and Short correlate -0.* -0`: table("York,Short", york, closing(4, -1, 0.8)),
	} {
		data := mustRead(t, text, "")
		if note := noteOf(data, LeadCode); !regexp.MustCompile(want).MatchString(note) {
			t.Errorf("got %q, want %s", note, want)
		}
	}
	text := table("York,Tokyo", york, tokyo)
	for _, req := range []string{byWeek, `{"assets":["York"],"beside":["Tokyo"]}`, `{"to":"2021-10-01"}`} {
		if note := noteOf(mustRead(t, text, req), LeadCode); note != "" {
			t.Errorf("%s: %s", req, note)
		}
	}
	if !floats.EqualApprox(mustRead(t, table("Tokyo,York", asReturns(tokyo), asReturns(york)), "").Values[0], asReturns(tokyo), 1e-9) {
		t.Error("looking for a lead changed the returns")
	}
}

func TestWeeksAreNotOfferedWhereMarketsCloseTogether(t *testing.T) {
	names := strings.Fields("AA BB CC DD EE FF GG HH II JJ Cash")
	for market := range uint64(20) {
		var columns [][]float64
		for i := range uint64(len(names) - 1) {
			columns = append(columns, closing(100*market+i, 1, 0))
		}
		columns = append(columns, slices.Repeat([]float64{1}, all))
		data := mustRead(t, table(strings.Join(names, ","), columns...), `{"input":{"columns":["`+strings.Join(names, `","`)+`"]}}`)
		if note := noteOf(data, LeadCode); note != "" {
			t.Errorf("market %d: %s", market, note)
		}
	}
}

package section

import (
	"math"
	"testing"

	"varlab/internal/base/figure"
	"varlab/internal/render/chart"
)

func TestNumbersInWords(t *testing.T) {
	for _, c := range [][2]string{
		{figure.Fixed(-1234567.891, 2), "−1,234,567.89"},
		{figure.Fixed(999.999, 2), "1,000.00"},
		{figure.Fixed(-0.001, 2), "0.00"},
		{figure.Percent(math.NaN(), 2), "–"},
		{figure.Significant(0.012345, 3), "0.0123"},
		{figure.Significant(12345.6, 3), "12,346"},
		{figure.Significant(-1.5e-7, 2), "−1.5e−07"},
		{Amount(Unit{Format: chart.Percent}, 0.000012), "0.0012%"},
		{figure.LevelText(0.575), "57.5%"},
		{PCell(0.0004).Text, "< 0.001"},
		{PCell(math.NaN()).Text, "–"},
		{Put(`@ - @^2 + |@|`, -1000, 2.5e-7, -3), `-1{,}000 - (2.5\times 10^{-7})^2 + |-3|`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestInPeriod(t *testing.T) {
	got := InPeriod("Tomorrow’s σ is today's, not yesterday's: a one-day lag on Sundays and daily days.", "month")
	if want := "The next month’s σ is today's, not the last month's: a one-month lag on Sundays and monthly months."; got != want {
		t.Errorf("got %s", got)
	}
}

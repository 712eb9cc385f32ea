package sheet

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"varlab/internal/input/sheet/workbook"
)

func TestNumbers(t *testing.T) {
	for mark, cases := range map[byte]map[string]float64{
		'.': {
			"12": 12, "-.5": -0.5, "+3.": 3, "1.5e-3": 0.0015, "5.03E+11": 5.03e11, "1,234,567.5": 1234567.5, "12,34,567.5": 1234567.5,
			"1'234.5": 1234.5, "1’234.5": 1234.5, "1 234.5": 1234.5, "$ 1,200": 1200, "-$3.5": -3.5, "$-3.5": -3.5, "($3.5)": -3.5, "$(3.5)": -3.5,
			"−2.5": -2.5, "2.5-": -2.5, "(1.5%)": -1.5, "US$4": 4, "Rs.120.5": 120.5, "4 USD": 4, "１２．５": 12.5, "8.5M": 8.5e6, "7.25*": 7.25, "'7.25": 7.25,
			"0.1234567890123456789": 0.1234567890123456789,
		},
		',': {"1.234,5": 1234.5, "119.380": 119380, "-0,11%": -0.11, "1\u00a0234,5 €": 1234.5, "R$ 5,2": 5.2, "12,5 zł": 12.5, "120,-": 120, "1,5E-3": 0.0015},
	} {
		for cell, want := range cases {
			if got, ok := parseNumber(cell, mark); !ok || got.Value != want {
				t.Errorf("%q with %c: got %v, %v", cell, mark, got.Value, ok)
			}
		}
	}
	for _, cell := range []string{"", "-", ".", "NaN", "Inf", "1e999", "0x10", "1_000", "1,23", "0,123", "1234,567", "1.2.3", "1,234 567", "2024-01", "--1", "(-1)", "about 4", "4 Jan", "1e", "12:30", "FR0003500008"} {
		if got, ok := parseNumber(cell, '.'); ok {
			t.Errorf("%q read as %v", cell, got.Value)
		}
	}
}

func TestMissing(t *testing.T) {
	for cell := range strings.SplitSeq("|NA|n/a|N.A.|NaN|null|None|.|..|-|—|#N/A N/A|#VALUE!|#NV|<NA>|ND|k.A.|?|-inf", "|") {
		if !IsMissing(cell) {
			t.Errorf("%q is not missing", cell)
		}
	}
	for _, cell := range []string{"0", "Close", "# Date", "1x", "收盘"} {
		if IsMissing(cell) {
			t.Errorf("%q is missing", cell)
		}
	}
}

func TestStamps(t *testing.T) {
	for want, cells := range map[string][]string{
		"2024-03-15 0": {
			"2024-03-15", "2024.3.15", "2024. 03. 15.", "15/03/2024", "15.3.24", "15Mar2024", "15-MAR-24", "Mar 15, 2024", "March 15th, 2024", "Fri, 15 Mar '24",
			"15. März 2024", "15 mars 2024", "15 de marzo de 2024", "15 março 2024", "15 mrt 2024", "15 marca 2024", "15. maaliskuuta 2024", "15 марта 2024 г.",
			"2024. március 15.", "2024年3月15日", "2024년 3월 15일", "2024-03-15T00:00:00+09:00", "2024-03-15 12:00 AM", "2024-03-15Z",
		},
		"2024-08-15 0": {"15 août 2024", "15-ago-24", "mar., 15 ago 2024", "15 Ağu 2024", "15 sie 2024"},
		"2024-03-15 59400": {
			"2024-03-15 16:30", "2024-03-15T16:30:00.123456-0500", "15/03/2024, 4:30 pm", "15.03.2024 16.30.00", "20240315 163000", "20240315T163000",
			"Fri Mar 15 16:30:00 EDT 2024", "Fri Mar 15 2024 16:30:00 GMT+0100 (Central European Time)", "2024-03-15 16:30:00 America/New_York",
		},
		"2024-04-01 0": {"2024-04", "04/2024", "2024M04", "2024-Q2", "Q2 2024", "Apr 2024", "Apr-24"},
	} {
		for _, cell := range cells {
			st, ok := scanStamp(cell)
			if got := fmt.Sprint(resolve([]stamp{st}, "dmy")[0], " ", st.second); !ok || got != want {
				t.Errorf("%q: got %s, %v", cell, got, ok)
			}
		}
	}
	for _, cell := range []string{"2024.03", "1.234.567", "Exported 2024-03-15", "2024-03-15,10.5", "2024-03-15 10.5", "2024-03-15 16:30,10.5", "2024-03-15 16:30 10.5", "16:30:00"} {
		if st, ok := scanStamp(cell); ok {
			t.Errorf("%q read as %v", cell, st)
		}
	}
}

func TestDaysAgreeWithTime(t *testing.T) {
	for at := time.Date(1895, 1, 1, 0, 0, 0, 0, time.UTC); at.Year() < 2105; at = at.AddDate(0, 0, 11) {
		day := Date(at.Year(), int(at.Month()), at.Day())
		if day.String() != at.Format(time.DateOnly) || day.Weekend() != (at.Weekday()%6 == 0) {
			t.Fatalf("%v became %v", at, day)
		}
	}
	if Date(2023, 2, 29).Valid() || !Date(2024, 2, 29).Valid() {
		t.Error("wrong leap day")
	}
}

// FuzzCell checks that no cell panics, and that a number strconv reads too has its value.
func FuzzCell(f *testing.F) {
	for _, cell := range []string{"-1234.5", "($1,234.50)", "1e-3", "2024-03-15T16:30:00+01:00", "15. März 24", "4:30 PM", "202403151630"} {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		classify(cell)
		for n := Written; n <= Epoch; n++ {
			st, _ := n.scan(cell, workbook.Epoch1900)
			fittingOrders([]stamp{st})
		}
		got, ok := parseNumber(cell, '.')
		if want, err := strconv.ParseFloat(cell, 64); ok && err == nil && got.Value != want {
			t.Errorf("%q: got %v, want %v", cell, got.Value, want)
		}
	})
}

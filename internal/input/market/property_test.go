package market

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/htmlindex"
	"pgregory.net/rapid"

	"varlab/internal/input/sheet/charset"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "200", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	charset.Convert = func(data []byte, name string) ([]byte, error) {
		e, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return e.NewDecoder().Bytes(data)
	}
	os.Exit(m.Run())
}

// A style is one way to write a table of prices.
type style struct {
	separator, lineEnd, dateLayout string
	decimal, thousands, currency   string
	quoted, newestFirst, long      bool
	title, footer, trailing, index bool
	encoding, byteOrderMark        string
}

func drawStyle(t *rapid.T) style {
	oneOf := func(label string, values ...string) string { return rapid.SampledFrom(values).Draw(t, label) }
	flip := func(label string) bool { return rapid.Bool().Draw(t, label) }
	marks := oneOf("marks", ".", ".,", ".'", ". ", ",", ",.", ",\u00a0")
	return style{
		separator: oneOf("separator", ",", ";", "\t", "|", "   "),
		lineEnd:   oneOf("line end", "\n", "\r\n", "\r"),
		dateLayout: oneOf("dates", time.DateOnly, "2006/01/02", "02.01.2006", "2/1/2006", "1/2/2006", "01/02/06", "02-01-06", "2-Jan-06", "Jan 2, 2006",
			"Monday, 2 January 2006", "20060102", "2006年1月2日", time.RFC3339, "1/2/2006 3:04 PM", time.RubyDate, "serial", "epoch"),
		decimal: marks[:1], thousands: marks[1:], currency: oneOf("currency", "%s", "$%s", "%s €", "CHF %s"),
		quoted: flip("quoted"), newestFirst: flip("newest first"), long: flip("long"),
		title: flip("title"), footer: flip("footer"), trailing: flip("trailing"), index: flip("index"),
		encoding: oneOf("encoding", "utf-8", "utf-16le", "utf-16be"), byteOrderMark: oneOf("byte-order mark", "", "\ufeff"),
	}
}

func (s style) date(day time.Time) string {
	switch s.dateLayout {
	case "serial":
		return strconv.FormatInt(day.Unix()/86400+25569, 10)
	case "epoch":
		return strconv.FormatInt(day.Unix(), 10)
	}
	return day.Format(s.dateLayout)
}

func (s style) price(value float64) string {
	whole, cents, _ := strings.Cut(fmt.Sprintf("%.2f", value), ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + s.thousands + whole[i:]
	}
	return fmt.Sprintf(s.currency, whole+s.decimal+cents)
}

func (s style) write(want *Data, days []time.Time) []byte {
	rows := [][]string{append([]string{"Date"}, want.Names...)}
	if s.long {
		rows[0] = []string{"Date", "Ticker", "Close"}
	}
	for t, day := range days {
		wide := []string{s.date(day)}
		for i, name := range want.Names {
			if wide = append(wide, s.price(want.Values[i][t])); s.long {
				rows = append(rows, []string{wide[0], name, wide[i+1]})
			}
		}
		if !s.long {
			rows = append(rows, wide)
		}
	}
	if s.newestFirst {
		slices.Reverse(rows[1:])
	}
	var lines []string
	if s.title {
		lines = []string{"Price history, all shares", "Exported 2024-02-01", ""}
	}
	for i, row := range rows {
		if s.index {
			row = append([]string{map[bool]string{true: "No", false: strconv.Itoa(i)}[i == 0]}, row...)
		}
		for j, cell := range row {
			if s.quoted || strings.Contains(cell, s.separator) {
				row[j] = `"` + cell + `"`
			}
		}
		if s.trailing {
			row = append(row, "")
		}
		lines = append(lines, strings.Join(row, s.separator))
	}
	if s.footer {
		lines = append(lines, "", "Copyright 2024, the exchange")
	}
	e, _ := htmlindex.Get(s.encoding)
	data, _ := e.NewEncoder().Bytes([]byte(s.byteOrderMark + strings.Join(lines, s.lineEnd)))
	return data
}

func TestAnyStyleReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := &Data{Kind: Prices, Names: []string{"ABB", "Rio Tinto", "SAP"}[:rapid.IntRange(2, 3).Draw(t, "series")]}
		want.Values = make([][]float64, len(want.Names))
		day := time.Date(1975, 1, 1+rapid.IntRange(0, 18000).Draw(t, "start"), 0, 0, 0, 0, time.UTC)
		level := rapid.Float64Range(1, 3e6).Draw(t, "level")
		var days []time.Time
		for row := range rapid.IntRange(20, 45).Draw(t, "rows") {
			day = day.AddDate(0, 0, 1+row%5/4*2)
			days, want.Dates = append(days, day), append(want.Dates, day.Format(time.DateOnly))
			for i := range want.Values {
				want.Values[i] = append(want.Values[i], math.Round(level*(100+5*math.Sin(float64(row*(i+1)))))/100)
			}
		}
		style := drawStyle(t)
		text := style.write(want, days)
		got, problem := read(t, []File{{Name: "a.csv", Data: text}}, Request{Input: Input{Encoding: style.encoding}})
		if problem != nil {
			t.Fatalf("%v\n%.400s", problem, text)
		}
		for i, name := range want.Names {
			j := slices.Index(got.Names, name)
			if j < 0 || len(got.Names) != len(want.Names) || !slices.Equal(got.Values[j], want.Values[i]) || !slices.Equal(got.Dates, want.Dates) {
				t.Fatalf("got %.200s\nfrom %.400s", summary(got), text)
			}
		}
	})
}

// FuzzRead checks that any files and request end in a problem or in sound data.
func FuzzRead(f *testing.F) {
	for _, e := range slices.Concat(textExamples, layoutExamples, dateExamples, kindExamples, alignExamples) {
		f.Add(e.text, e.request)
	}
	// Enough rows for the columns to be judged by their behaviour.
	for _, layout := range []string{"q=open,w=high,e=low,r=close,y=volume:0", "PRC=close,RET=gain:4,D=dividend,DY=dy", "r=gain%,RF=rf:3,VaR99=var"} {
		f.Add(strings.Join(strings.Split(simulate(1).file(layout), "\n")[:36], "\n"), "")
	}
	f.Fuzz(func(t *testing.T, text, settings string) {
		var req Request
		if json.Unmarshal([]byte(settings), &req) != nil {
			req = Request{}
		}
		files := filesOf(text)
		if _, err := json.Marshal(Preview(files, req)); err != nil {
			t.Fatal(err)
		}
		data, problem := read(t, files, req)
		if problem != nil {
			return
		}
		if !slices.IsSorted(data.Dates) || len(slices.Compact(slices.Clone(data.Dates))) != len(data.Dates) {
			t.Fatalf("dates %v", data.Dates)
		}
		if len(data.Names) != len(data.Values) || len(data.Extra) != len(req.Extra) {
			t.Fatalf("%d series are named %q", len(data.Values), data.Names)
		}
		for _, values := range slices.Concat(data.Values, slices.DeleteFunc(data.Closes, func(closes []float64) bool { return closes == nil })) {
			unsound := func(v float64) bool {
				return math.IsNaN(v-v) || v <= 0 && data.Kind == Prices && !req.Changes && req.Factors == nil
			}
			if len(values) != len(data.Values[0]) || data.Dates != nil && len(values) != len(data.Dates) || slices.ContainsFunc(values, unsound) {
				t.Fatal(summary(data))
			}
		}
	})
}

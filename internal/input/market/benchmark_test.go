package market

import (
	"bytes"
	"fmt"
	"math"
	"testing"
	"time"
)

// BenchmarkRead reads files of 20 MB in three layouts.
func BenchmarkRead(b *testing.B) {
	day := func(t int) time.Time { return time.Date(1990, 1, 1+t, 0, 0, 0, 0, time.UTC) }
	price := func(t, i int) float64 { return 100 + 10*math.Sin(float64(t+i)/50) }
	for _, layout := range []struct {
		name, header string
		row          func(w *bytes.Buffer, n int)
	}{
		{"long", "Date,Open,High,Low,Close,Volume,Name", func(w *bytes.Buffer, n int) {
			p := price(n%2500, n/2500)
			fmt.Fprintf(w, "%s,%.2f,%.2f,%.2f,%.2f,%d,T%d", day(n%2500).Format(time.DateOnly), p, p+1, p-1, p, 1000000+n, n/2500)
		}},
		{"wide", "", func(w *bytes.Buffer, n int) {
			w.WriteString(day(n).Format(time.DateOnly))
			for i := range 500 {
				fmt.Fprintf(w, ",%.2f", price(n, i))
			}
		}},
		{"intraday", "Zeit;Kurs", func(w *bytes.Buffer, n int) {
			fmt.Fprintf(w, `%s %02d:%02d;"1.%03.0f,50 €"`, day(n/500).Format("02.01.2006"), 9+n%500/60, n%500%60, price(n, 0))
		}},
	} {
		b.Run(layout.name, func(b *testing.B) {
			text := bytes.NewBufferString(layout.header)
			for n := 0; text.Len() < 20e6; n++ {
				text.WriteByte('\n')
				layout.row(text, n)
			}
			b.SetBytes(int64(text.Len()))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Read([]File{{Name: "a.csv", Data: text.Bytes()}}, Request{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

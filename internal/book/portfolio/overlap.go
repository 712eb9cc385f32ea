package portfolio

import "varlab/internal/base/list"

// Overlapping returns a function that is Window for gains over so many days: it gives
// what the holdings of a day would have gained over each such stretch that ends on the days from..day-1.
func (b *Book) Overlapping(days int) func(from, day int, buffer *[]float64) []float64 {
	tracks := b.Tracks(days)
	totals, batch := make([][]float64, len(tracks)), make([][]float64, len(tracks))
	for i, track := range tracks {
		totals[i] = make([]float64, b.Days()) // by the stretch's last day
		for end := days - 1; end < b.Days(); end++ {
			totals[i][end] = compounded(b.Returns[track.Asset][end+1-days:][:track.Days], b.Kind != Simple || b.isYield(track.Asset))
		}
	}
	return func(from, day int, buffer *[]float64) []float64 {
		*buffer = list.Sized(*buffer, day-from)
		b.Drawn(day, days, func(count int) [][]float64 {
			for i := range batch {
				batch[i] = append(batch[i][:0], totals[i][from:from+count]...)
			}
			from += count
			return batch
		}, *buffer)
		return *buffer
	}
}

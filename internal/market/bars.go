package market

import (
	"math"
	"slices"
)

// closeByValues finds the close of a file with no header, or one in an unknown
// language. Of four columns two bound the others, as a high and a low do; the
// close is then the one that the next row's open follows.
func (s *source) closeByValues(columns []*column) *column {
	const mostColumns, fewestRows = 12, 5
	if len(columns) < 4 || len(columns) > mostColumns {
		return nil
	}
	groups, _ := s.groupsOf(columns[0])
	if len(groups) == 0 {
		return nil
	}
	rows := groups[0].rows
	rows = rows[max(0, len(rows)-glanceRows):]
	for start := 0; start+4 <= len(columns); start++ {
		four := columns[start : start+4]
		var bars [][4]float64
		for _, row := range rows {
			var bar [4]float64
			for i, c := range four {
				bar[i] = s.glance(c, int(row))
			}
			if slices.Min(bar[:]) > 0 {
				bars = append(bars, bar)
			}
		}
		if len(bars) < fewestRows {
			continue
		}
		if i := closeOf(bars); i >= 0 {
			return four[i]
		}
	}
	return nil
}

// closeOf returns which of the four values of each bar is the close, or -1.
func closeOf(bars [][4]float64) int {
	var highest, lowest [4]int
	for _, bar := range bars {
		for i, v := range bar {
			if v == slices.Max(bar[:]) {
				highest[i]++
			}
			if v == slices.Min(bar[:]) {
				lowest[i]++
			}
		}
	}
	var inner []int
	for i := range 4 {
		if max(highest[i], lowest[i])*100 < len(bars)*97 {
			inner = append(inner, i)
		}
	}
	if len(inner) != 2 || slices.Max(highest[:])*100 < len(bars)*97 || slices.Max(lowest[:])*100 < len(bars)*97 {
		return -1
	}
	a, b := inner[0], inner[1]
	var aFollowsB, bFollowsA float64
	for t := 1; t < len(bars); t++ {
		aFollowsB += math.Abs(bars[t][a] - bars[t-1][b])
		bFollowsA += math.Abs(bars[t][b] - bars[t-1][a])
	}
	// Two separate securities follow each other equally badly.
	switch {
	case aFollowsB < 0.7*bFollowsA:
		return b
	case bFollowsA < 0.7*aFollowsB:
		return a
	}
	return -1
}

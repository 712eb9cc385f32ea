package workbook

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// A style is how a workbook shows a number.
type style uint8

const (
	asNumber style = iota
	asDate
	asTime
	asPercent
)

// numberFormats holds the formats that a workbook defines, by their ids.
type numberFormats map[int]style

// style also knows the formats that ECMA-376 numbers, the East Asian dates included.
func (f numberFormats) style(id int) style {
	switch st, defined := f[id]; {
	case defined:
		return st
	case id == 9 || id == 10:
		return asPercent
	case id >= 18 && id <= 21, id == 32 || id == 33, id >= 45 && id <= 47:
		return asTime
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return asDate
	}
	return asNumber
}

// literals matches what a format code shows as it is, and colours and conditions such as [Red].
var literals = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\\_*].|"[^"]*"|\[[^\]]*\]`) })

// styleOf reads a format code.
func styleOf(code string) style {
	switch rest := strings.ToLower(literals().ReplaceAllString(code, "")); {
	case strings.Contains(rest, "%"):
		return asPercent
	case strings.Contains(rest, "#"), strings.Contains(rest, "0") && !strings.Contains(rest, "ss"), rest == "standard":
		return asNumber
	case strings.ContainsAny(rest, "dy"):
		return asDate
	case strings.ContainsAny(rest, "hs"):
		return asTime
	}
	return asNumber
}

// show writes a number as the date, time or percentage that the user sees.
func (b *Book) show(v float64, st style) string {
	const secondsPerDay, mostDays = 86400, 200_000 // beyond which a number is no date
	switch size := math.Abs(v); {
	case st == asPercent:
		return strconv.FormatFloat(v*100, 'g', 15, 64) + "%"
	case st != asNumber && size < mostDays:
		at := time.Unix(int64(math.Round((v-b.Epoch)*secondsPerDay)), 0).UTC()
		if v >= 0 && v < 1 {
			return at.Format(time.TimeOnly)
		}
		return strings.TrimSuffix(at.Format(time.DateTime), " 00:00:00")
	case size >= 1e-5 && size < 1e21:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// showText is show for a number that is stored as text.
func (b *Book) showText(text string, st style) string {
	if st != asNumber {
		if v, err := strconv.ParseFloat(text, 64); err == nil {
			return b.show(v, st)
		}
	}
	return text
}

// showISO writes a stored date such as 2024-01-31T16:30:00.000 as show would. A time alone lies on day 0.
func showISO(text string) string {
	day, clock, _ := strings.Cut(text, "T")
	clock, _, _ = strings.Cut(clock, ".")
	switch {
	case clock != "" && (day == "1899-12-30" || day == "1899-12-31"):
		return clock
	case clock == "" || clock == "00:00:00":
		return day
	}
	return day + " " + clock
}

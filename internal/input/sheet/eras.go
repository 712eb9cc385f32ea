package sheet

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"varlab/internal/base/notice"
)

// japaneseEras gives, for each name and initial of an era, the year before its first.
var japaneseEras = map[string]int{"令和": 2018, "R": 2018, "平成": 1988, "H": 1988, "昭和": 1925, "S": 1925}

// Taiwan counts years from 1912, so its year 110 is 2021.
const (
	taiwanEra      = 1911
	lastTaiwanYear = 150
)

// scanEra reads a date that begins with the year of an era. Japan writes H30.10.1 or 平成30年10月1日, and 元年 for a
// first year. Taiwan writes 民國99年1月4日, or without the name 110/01/04, 110.01.04 or 110/01.
func scanEra(s string) (stamp, bool) {
	if _, width := scanDigits(s, 0); width != 0 && width != 3 {
		return stamp{}, false
	}
	start := max(0, strings.IndexAny(s, "0123456789元"))
	era := strings.TrimRight(s[:start], " .")
	if japaneseEras[era] > 0 {
		s = strings.Replace(s, "元年", "1年", 1)
	}
	year, end := scanDigits(s, start)
	rest := s[end:]
	hasMonth := strings.HasPrefix(rest, "年") || strings.HasPrefix(rest, "/") ||
		strings.IndexAny(rest, "-.") == 0 && strings.Count(rest, rest[:1]) >= 2
	switch {
	case year < 1 || rest == "":
	case japaneseEras[era] > 0 && end-start <= 2:
		return scanStamp(strconv.Itoa(japaneseEras[era]+year) + rest)
	case (start == 0 || era == "民國" || era == "中華民國") && year <= lastTaiwanYear && hasMonth:
		st, ok := scanStamp(strconv.Itoa(taiwanEra+year) + rest)
		st.a, st.form = int16(year), taiwan
		return st, ok
	}
	return stamp{}, false
}

// scanCompactTaiwan reads 1100104, and 991231 for the years before 100.
func scanCompactTaiwan(s string) (stamp, bool) {
	v, end := scanDigits(s, 0)
	if end != len(s) || end != 6 && end != 7 {
		return stamp{}, false
	}
	st := stamp{a: int16(v / 1e4), b: int16(v / 100 % 100), c: int16(v % 100), form: taiwan}
	return st, st.a <= lastTaiwanYear && Date(int(st.a)+taiwanEra, int(st.b), int(st.c)).Valid()
}

// settleTaiwan converts Taiwan's years to Western ones. If some have three digits, those with two are Taiwan's too.
func (t *Table) settleTaiwan(col int, stamps []stamp) {
	if !slices.ContainsFunc(stamps, func(s stamp) bool { return s.form == taiwan }) && !t.hasShortTaiwanYears(stamps) {
		return
	}
	told := slices.ContainsFunc(t.Notes, func(n notice.Note) bool { return n.Code == "era" })
	for i, s := range stamps {
		if s.form != taiwan && s.form != undecided {
			continue
		}
		stamps[i].a, stamps[i].form = s.a+taiwanEra, fixed
		if day := Date(int(s.a)+taiwanEra, int(s.b), int(s.c)); !told && day.Valid() {
			t.Notes, told = append(t.Notes, notice.Notef("era", "The years are counted as in Taiwan, so %s is %s.", t.Cell(t.First+i, col), day)), true
		}
	}
}

// hasShortTaiwanYears decides whether 96/03/01 is in 2007 and not 1996. It is under a header
// in traditional Chinese, unless that puts a date on a Sunday.
func (t *Table) hasShortTaiwanYears(stamps []stamp) bool {
	const lastDay = 31
	const traditional = "盤價證數漲號稱" // common in headers, and mostly written otherwise in China and Japan
	isShort := func(s stamp) bool { return s.form == undecided }
	isWestern := func(s stamp) bool {
		day := time.Date(taiwanEra+int(s.a), time.Month(s.b), int(s.c), 0, 0, 0, 0, time.UTC)
		return isShort(s) && (s.a <= lastDay || day.Weekday() == time.Sunday)
	}
	return slices.ContainsFunc(stamps, isShort) && !slices.ContainsFunc(stamps, isWestern) &&
		(t.Encoding == "big5" || strings.ContainsAny(strings.Join(t.Cells(0, t.First), " "), traditional))
}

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

// scanJapanese reads H30.10.1 or 平成30年10月1日. An era's first year is also written 元年.
func scanJapanese(s string) (stamp, bool) {
	era := s[:1]
	if !isLetter(s[0]) {
		era = s[:len("令和")]
	}
	before, known := japaneseEras[era]
	rest := strings.TrimLeft(strings.Replace(s[len(era):], "元年", "1年", 1), " .")
	year, end := scanDigits(rest, 0)
	if !known || year < 1 || end > 2 || end == len(rest) {
		return stamp{}, false
	}
	return scanStamp(strconv.Itoa(before+year) + rest[end:])
}

// Taiwan counts years from 1912, so its year 110 is 2021.
const (
	taiwanEra      = 1911
	lastTaiwanYear = 150
)

// scanTaiwan reads a year of three digits or after the era's name, then a month and
// perhaps a day: 110/01/04, 110.01.04 or 民國99年1月4日.
func scanTaiwan(s string) (stamp, bool) {
	rest, named := strings.CutPrefix(strings.TrimPrefix(s, "中華"), "民國")
	rest = strings.TrimLeft(rest, " ")
	year, end := scanDigits(rest, 0)
	if end != 3 && !named || year < 1 || year > lastTaiwanYear || end == len(rest) {
		return stamp{}, false
	}
	rest = rest[end:]
	if !strings.HasPrefix(rest, "年") && (strings.IndexByte("/-.", rest[0]) < 0 || strings.Count(rest, rest[:1]) < 2 && rest[0] != '/') {
		return stamp{}, false
	}
	const leapYear = "2000" // replaces the year, so that scanStamp can read the month and the day
	st, ok := scanStamp(leapYear + rest)
	st.a, st.form = int16(year), taiwan
	return st, ok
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
	found := false
	for _, s := range stamps {
		if s.form != undecided {
			continue
		}
		if s.a <= lastDay || time.Date(taiwanEra+int(s.a), time.Month(s.b), int(s.c), 0, 0, 0, 0, time.UTC).Weekday() == time.Sunday {
			return false
		}
		found = true
	}
	return found && (t.Encoding == "big5" || strings.ContainsAny(strings.Join(t.Cells(0, t.First), " "), traditional))
}

package sheet

import "strings"

// A form says which of a stamp's numbers is the year, the month and the day.
type form uint8

const (
	notDate   form = iota
	fixed          // year, month, day, with the century
	taiwan         // the same, with the year of Taiwan's era
	named          // day, month, year of two digits, as in 05-Jan-20
	yearLast       // day and month in either order, then a full year
	undecided      // three short numbers
)

// A stamp is a date as written, before the column has settled its order and century.
type stamp struct {
	a, b, c int16
	form    form
	second  int32 // of the day
}

// dateParts collects the numbers and the month name of a date.
type dateParts struct {
	value, width [3]int
	count        int
	month        int
	second       int
	quarter      bool
	dotted       bool // the last number follows a point, comma or space, as in a plain number
}

// The lengths of 1/2/24, and of a date with its weekday, time and zone in words.
const shortestDate, longestDate = 6, 64

// scanStamp reads a date in any order, with or without a time. A zone is
// ignored, which keeps the local day.
func scanStamp(s string) (stamp, bool) {
	if len(s) < shortestDate || len(s) > longestDate {
		return stamp{}, false
	}
	s = narrow(s)
	if st, ok := scanEra(s); ok {
		return st, true
	}
	var p dateParts
	for i := 0; i < len(s); {
		var ok bool
		switch c := s[i]; {
		case isDigit(c):
			i, ok = p.readDigits(s, i)
		case isLetter(c) || c >= 0x80:
			word := leadingLetters(s[i:])
			i, ok = i+len(word), word != "" && p.addWord(word)
		default:
			i, ok = i+1, c >= '+' && c <= '/' || strings.IndexByte(" '_:()", c) >= 0
		}
		if !ok {
			return stamp{}, false
		}
	}
	st := p.stamp()
	return st, st.form != notDate
}

// readDigits takes the number or time at i, and returns where to go on.
func (p *dateParts) readDigits(s string, i int) (next int, ok bool) {
	value, end := scanDigits(s, i)
	if isTime := p.complete() || end < len(s) && s[end] == ':' && end-i <= 2; !isTime {
		p.dotted = i > 0 && (s[i-1] == '.' || s[i-1] == ',' || s[i-1] == ' ')
		if end-i == 8 && p.count == 0 {
			p.value, p.width, p.count = [3]int{value / 10000, value / 100 % 100, value % 100}, [3]int{4, 2, 2}, 3
			return end, true
		}
		p.value[p.count], p.width[p.count] = value, end-i
		p.count++
		return end, end-i <= 4
	}
	p.second, end, ok = scanTimeAndZone(s, i)
	// C's asctime puts the year after the time.
	if year := len(s) - 4; !p.complete() && year > end && s[year-1] == ' ' {
		return year, ok
	}
	return len(s), ok
}

func scanDigits(s string, i int) (value, end int) {
	for end = i; end < len(s) && isDigit(s[end]); end++ {
		if end-i < 9 {
			value = value*10 + int(s[end]-'0')
		}
	}
	return value, end
}

func (p *dateParts) complete() bool { return p.count == 3 || p.count == 2 && p.month > 0 }

func (p *dateParts) addWord(word string) bool {
	word = Fold(word)
	if word == "q" || word == "m" {
		p.quarter = word == "q"
		return true
	}
	month, known := dateWords()[word]
	if month > 0 && !p.complete() {
		p.month = month // the last wins, since "mar" is also Tuesday
	}
	return known
}

func (p *dateParts) stamp() stamp {
	v, w := p.value, p.width
	build := func(f form, a, b, c int) stamp { return stamp{int16(a), int16(b), int16(c), f, int32(p.second)} }
	switch {
	case p.month > 0 && p.count == 1 && w[0] == 4:
		return build(fixed, v[0], p.month, 1)
	case p.month > 0 && p.count == 1 && w[0] == 2:
		return build(named, 1, p.month, v[0])
	case p.month > 0 && p.count == 2 && w[0] == 4 && w[1] <= 2:
		return build(fixed, v[0], p.month, v[1])
	case p.month > 0 && p.count == 2 && w[0] <= 2 && w[1] == 4:
		return build(fixed, v[1], p.month, v[0])
	case p.month > 0 && p.count == 2 && w[0] <= 2 && w[1] == 2:
		return build(named, v[0], p.month, v[1])
	case p.month > 0:
	case p.count == 2 && (!p.dotted || p.quarter) && w[0]+w[1] <= 6 && max(w[0], w[1]) == 4:
		year, month := max(v[0], v[1]), min(v[0], v[1])
		if p.quarter {
			month = 3*month - 2
		}
		return build(fixed, year, month, 1)
	case p.count < 3 || w[1] > 2:
	case w[0] == 4 && w[2] <= 2:
		return build(fixed, v[0], v[1], v[2])
	case w[0] <= 2 && w[2] == 4:
		return build(yearLast, v[0], v[1], v[2])
	case w[0] <= 2 && w[2] <= 2:
		return build(undecided, v[0], v[1], v[2])
	}
	return stamp{}
}

// scanTimeAndZone reads the time that starts at i, as 9:30, 09.30.00 or 093000,
// with AM or PM, and allows only a zone and a year after it.
func scanTimeAndZone(s string, i int) (second, end int, ok bool) {
	if i > 0 && s[i-1] == ',' {
		return 0, 0, false
	}
	hour, end := scanDigits(s, i)
	var rest [2]int
	switch width := end - i; {
	case width == 6:
		hour, rest = hour/10000, [2]int{hour / 100 % 100, hour % 100}
	case width > 2 || end == len(s):
		return 0, 0, false
	default:
		mark, fields := s[end], 0
		for ; fields < 2 && (mark == ':' || mark == '.') && end+2 < len(s) && s[end] == mark; fields++ {
			start := end + 1
			if rest[fields], end = scanDigits(s, start); end-start != 2 {
				return 0, 0, false
			}
		}
		if fields == 0 || fields == 1 && mark == '.' {
			return 0, 0, false
		}
	}
	switch strings.ToLower(leadingLetters(strings.TrimLeft(s[end:], " .0123456789"))) {
	case "am", "a":
		hour %= 12
	case "pm", "p":
		hour = hour%12 + 12
	}
	ok = hour <= 24 && rest[0] < 60 && rest[1] <= 60 && isZone(s[end:])
	return hour*3600 + rest[0]*60 + rest[1], end, ok
}

// isZone reports whether the text after a time is a fraction of a second, a zone
// or a year, and not a further value.
func isZone(tail string) bool {
	if strings.HasPrefix(tail, ".") {
		_, end := scanDigits(tail, 1)
		tail = tail[end:]
	}
	for i := 0; i+1 < len(tail); i++ {
		if strings.IndexByte(",;|\t", tail[i]) >= 0 || isDigit(tail[i+1]) && (tail[i] == '.' || tail[i] == ' ' && len(tail)-i != 5) {
			return false
		}
	}
	return true
}

// ParseTime reads a time of day such as 16:30, 4:30:00 PM or 163000, in seconds.
func ParseTime(s string) (second int, ok bool) {
	if !StartsWithDigit(s) {
		return 0, false
	}
	second, _, ok = scanTimeAndZone(s, 0)
	return second, ok
}

// scanCompact reads YYYYMMDD, optionally followed by HHMM or HHMMSS.
func scanCompact(s string) (stamp, bool) {
	s = strings.TrimSuffix(s, ".0")
	if _, end := scanDigits(s, 0); end != len(s) || end != 8 && end != 12 && end != 14 {
		return stamp{}, false
	}
	if len(s) > 8 {
		s = s[:8] + " " + (s[8:] + "00")[:6]
	}
	st, ok := scanStamp(s)
	return st, ok && st.a >= firstLikelyYear && st.a < lastLikelyYear && st.b >= 1 && st.b <= 12 && st.c >= 1 && st.c <= 31
}

package market

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/base/notice"
)

// subunits gives the currency of each hundredth in which prices are quoted: pence, South Africa's cents, agorot and American cents.
var subunits = map[string]string{"GBX": "GBP", "GBp": "GBP", "gbx": "GBP", "pence": "GBP", "Pence": "GBP", "ZAc": "ZAR", "ZAC": "ZAR", "ILA": "ILS", "USX": "USD", "USd": "USD"}

const subunitsInUnit = 100

// findSubunit brings a price to the unit that the holdings count in: pounds, unless they say pence.
func (r *reader) findSubunit(x *series) []spot {
	change := func(factor float64, why string) []spot {
		if factor == 1 {
			return nil
		}
		return []spot{{whole: true, settled: true, factor: factor, what: fmt.Sprintf("%s, so its values were multiplied by %g", why, factor)}}
	}
	if r.kindOf(x) != Prices {
		return nil
	}
	if factor, given := r.scaleOf(x); given {
		return change(factor, "is in another unit by your settings")
	}
	if x.use != asAsset {
		return nil
	}
	written, counted := x.writtenUnit(), r.request.Currencies[x.name]
	switched := len(x.jumps[unitSwitch]) > 0
	last, lowest, commonest := x.unitsInUse()
	toUnit := func(power int) float64 { return math.Pow(subunitsInUnit, float64(power-last)) }
	hasSubunit := func(currency string) bool {
		return slices.Contains([]string{"GBP", "ZAR", "ILS"}, currencyCode(currency))
	}
	switch {
	case subunits[counted] != "" && switched:
		return change(toUnit(lowest+1), "is held in "+counted)
	case subunits[counted] != "":
		return nil
	case switched && (hasSubunit(written) || hasSubunit(counted) || hasSubunit(listedIn(x.name))):
		return change(toUnit(lowest), "ends in hundredths of its currency")
	case len(x.jumps[unitSwitch]) > 1:
		return change(toUnit(commonest), "ends in another unit than most of its rows have")
	case subunits[written] != "":
		return change(1.0/subunitsInUnit, "is quoted in "+written+", which are hundredths of "+subunits[written])
	case written == "" && hasSubunit(counted) && listedIn(x.name) == counted:
		return []spot{{whole: true, what: "is held in " + counted + ", but its exchange quotes most shares in hundredths of that, such as pence"}}
	}
	return nil
}

// scaleOf returns the factor that the settings give for a series.
func (r *reader) scaleOf(x *series) (factor float64, given bool) {
	for _, name := range []string{x.name, x.column.header, x.source.stem()} {
		if factor, given = r.request.Input.Scale[name]; given && x.isCalled(name) {
			return factor, true
		}
	}
	return 1, false
}

// unitsInUse follows the switches of unit in a series. It gives three of its units as powers of 100 times the first.
func (x *series) unitsInUse() (last, lowest, commonest int) {
	rows, from := map[int]int{}, 0
	for _, s := range append(stepsOf(x.jumps[unitSwitch]), step{row: len(x.values)}) {
		if rows[last] += s.row - from; rows[last] > rows[commonest] {
			commonest = last
		}
		last, from = last+int(math.Round(s.size/math.Log(subunitsInUnit))), s.row
		lowest = min(lowest, last)
	}
	return last, lowest, commonest
}

func (r *reader) subunitAnswers(all []*series) []notice.Answer {
	in, names := r.request.Input, namesOf(all)
	return []notice.Answer{in.Rescale("In hundredths, such as pence", 1.0/subunitsInUnit, names...), in.Rescale("In "+r.request.Currencies[names[0]], 1, names...)}
}

// subunitIn returns the word of a header or a title that names a subunit, or "". GBX is also a ticker, so it must follow another word.
func subunitIn(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ()[],:", r) })
	for i, word := range words {
		if rest, ok := strings.CutSuffix(word, "_gbx"); ok && rest != "" || word == "p" && strings.Contains(text, "(p)") {
			return "GBX"
		}
		if i > 0 && subunits[word] != "" {
			return word
		}
	}
	return ""
}

package request

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
)

// The answers to a question about a jump.
const (
	Keep   = "keep"   // the move is real
	Adjust = "adjust" // it is not the market's
)

// A Jump answers for the jumps of a series on a date, or in a row of a file without dates.
// It applies to every series, or to every date, where it names none.
type Jump struct {
	Series string `json:"series,omitempty"`
	Date   string `json:"date,omitempty"`
	Row    int    `json:"row,omitempty"`
	Answer string `json:"answer"`
}

// Jumps are answers, of which the first that applies counts. In JSON, one answer for all is just its word.
type Jumps []Jump

// MarshalJSON implements json.Marshaler.
func (j Jumps) MarshalJSON() ([]byte, error) {
	if len(j) == 1 && j[0] == (Jump{Answer: j[0].Answer}) {
		return json.Marshal(j[0].Answer)
	}
	return json.Marshal([]Jump(j))
}

// UnmarshalJSON implements json.Unmarshaler.
func (j *Jumps) UnmarshalJSON(text []byte) error {
	var list []Jump
	var err error
	if word := ""; json.Unmarshal(text, &word) == nil {
		list = []Jump{{Answer: word}}
	} else {
		err = strict.Decode(text, 0, &list)
	}
	if err != nil || slices.ContainsFunc(list, Jump.isInvalid) {
		return strict.Invalid("input.jumps", json.RawMessage(text), `"keep", "adjust", or a list such as [{"series": "AAPL", "date": "2020-08-31", "answer": "adjust"}]`)
	}
	*j = list
	return nil
}

func (j Jump) isInvalid() bool {
	_, err := time.Parse(time.DateOnly, j.Date)
	return j.Answer != Keep && j.Answer != Adjust || j.Date != "" && err != nil || j.Row < 0
}

// With returns an answer that keeps those in j, and adds word (Keep or Adjust) for some more jumps.
func (j Jumps) With(label, word string, more ...Jump) notice.Answer {
	all := slices.Clone(j)
	for _, jump := range more {
		jump.Answer = word
		all = append(all, jump)
	}
	return notice.Answer{Label: label, Setting: "input.jumps", Value: all}
}

// The doubts that Input.Confirmed can dismiss.
const (
	DoubtYield     = "yield"     // a price is named or moves as a yield
	DoubtCurrency  = "currency"  // a series seems to be in another currency than the rest
	DoubtDirection = "direction" // an exchange rate is named as if quoted the other way
	DoubtRole      = "role"      // a yield or a volatility has the size of something else
	DoubtStrike    = "strike"    // an option is struck far from its underlying
	DoubtPrice     = "price"     // a list of holdings has another price than the series
	DoubtShort     = "short"     // a list of trades sells more than it buys
)

var confirmable = []string{DoubtYield, DoubtCurrency, DoubtDirection, DoubtRole, DoubtStrike, DoubtPrice, DoubtShort}

// Confirms reports whether the user has dismissed a doubt about a series or a position.
func (in Input) Confirms(code, name string) bool { return slices.Contains(in.Confirmed[code], name) }

// Confirm returns the answer that dismisses a doubt about some more series or positions.
func (in Input) Confirm(label, code string, names ...string) notice.Answer {
	return notice.Answer{Label: label, Setting: "input.confirmed." + code, Value: slices.Concat(in.Confirmed[code], names)}
}

// Rescale returns the answer that multiplies some series by a factor.
func (in Input) Rescale(label string, factor float64, names ...string) notice.Answer {
	scale := map[string]float64{}
	maps.Copy(scale, in.Scale)
	for _, name := range names {
		scale[name] = factor
	}
	return notice.Answer{Label: label, Setting: "input.scale", Value: scale}
}

// Rematch returns the answer that gives the series for some more names in a list of holdings.
func (in Input) Rematch(label string, more map[string]string) notice.Answer {
	match := map[string]string{}
	maps.Copy(match, in.Match)
	maps.Copy(match, more)
	return notice.Answer{Label: label, Setting: "input.match", Value: match}
}

// checkAnswers refuses a doubt that does not exist, and a factor that is no change of unit.
func (in Input) checkAnswers() error {
	const mostFactor = 1e9
	for _, code := range slices.Sorted(maps.Keys(in.Confirmed)) {
		if !slices.Contains(confirmable, code) {
			return notice.Problemf("setting", "input.confirmed has no key %.40q. Use: %s.", code, strings.Join(confirmable, ", ")).At("input.confirmed")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(in.Scale)) {
		if factor := in.Scale[name]; !(factor >= 1/mostFactor && factor <= mostFactor) {
			return notice.Problemf("setting", "input.scale multiplies %.80q by %g. Use a positive factor, such as 0.01 for pence.", name, factor).At("input.scale")
		}
	}
	return nil
}

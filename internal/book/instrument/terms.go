package instrument

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
)

// Terms are one position as the settings give it: "type", the Fields of that
// type, and optionally "name", "currency" and "group".
type Terms map[string]any

// A Kind is what a Field holds.
type Kind string

// The kinds of field.
const (
	SeriesField     Kind = "series"
	CurveField      Kind = "curve"
	AmountField     Kind = "amount"     // money or a count; negative for a short position
	NumberField     Kind = "number"     // from Min to Max
	FractionField   Kind = "fraction"   // likewise, and shown in percent
	VolatilityField Kind = "volatility" // a fraction, or a series in percent
	ChoiceField     Kind = "choice"
	DateField       Kind = "date" // such as 2030-12-20
)

// A Field is one of the terms of a Type.
type Field struct {
	Key     string          `json:"key"`
	Label   string          `json:"label"`
	Kind    Kind            `json:"kind"`
	Min     float64         `json:"min"`
	Max     float64         `json:"max"`
	Choices []notice.Choice `json:"choices,omitempty"`
	// Default stands in for the field if it is left out. A field without one is required.
	Default any `json:"default,omitempty"`
	// Example is what a new position on the page starts with.
	Example any `json:"example,omitempty"`
	// Or is the key of the field that may be given in place of this one.
	Or string `json:"or,omitempty"`
}

// Amounts outside these sizes would overflow or vanish when squared.
const (
	SmallestAmount = 1e-12
	LargestAmount  = 1e18
)

// ValidAmount reports whether an amount is zero or of a size that can be worked with.
func ValidAmount(amount float64) bool {
	size := math.Abs(amount)
	return size == 0 || size >= SmallestAmount && size <= LargestAmount
}

// Text returns a term that is text, or "".
func (t Terms) Text(key string) string {
	text, _ := t[key].(string)
	return text
}

func (t Terms) number(key string) float64 {
	number, _ := t[key].(float64)
	return number
}

func (t Terms) has(key string) bool { return t[key] != nil }

// A Context is what terms can refer to.
type Context struct {
	Curves map[string]*Curve
	// Date and Prices are those of the last row, on which dates, strikes and quoted prices are taken. Prices is nil
	// until the data is read. The terms that depend on it are then checked for their form alone.
	Date   string // "" if the data has no dates
	Prices map[string]float64
}

// Build returns the instrument that the terms describe, in its own currency,
// and a name for it. The error is a sentence that lacks its subject: "needs a strike."
func (t Terms) Build(c Context) (Instrument, string, error) {
	kind := TypeOf(t)
	if kind.build == nil {
		names := list.Mapped(Types, func(kind Type) string { return kind.Name })
		return nil, "", fault("needs a type, which is one of: %s.", strings.Join(names, ", "))
	}
	complete, err := kind.complete(t, c.Curves)
	if err != nil {
		return nil, "", err
	}
	return kind.build(complete, c)
}

// yearsToRun returns the term "years", or else the years of 365 days from the last row to the date under the key.
func (c Context) yearsToRun(t Terms, key string) (float64, error) {
	const secondsInYear = 365 * 24 * 60 * 60
	switch {
	case !t.has(key):
		return t.number("years"), nil
	case c.Prices == nil:
		return 1, nil
	}
	from, err := time.Parse(time.DateOnly, c.Date)
	if err != nil {
		return 0, fault("has a date as its %s, and the data has no dates to count from. Give its years to %[1]s instead.", key)
	}
	to, _ := time.Parse(time.DateOnly, t.Text(key)) // complete has checked it
	years := float64(to.Unix()-from.Unix()) / secondsInYear
	switch {
	case years <= 0:
		return 0, fault("has its %s on %s, which is already past: the data ends on %s. "+
			"Give a later date, or remove the position.", key, t.Text(key), c.Date)
	case years > longestMaturity:
		return 0, fault("has its %s on %s, over %d years after the data ends on %s. Check the year.",
			key, t.Text(key), longestMaturity, c.Date)
	}
	return years, nil
}

// complete checks the terms, and fills in the defaults.
func (kind Type) complete(given Terms, curves map[string]*Curve) (Terms, error) {
	terms, keys := maps.Clone(given), []string{"type", "name", "currency", "group"}
	for _, key := range keys {
		if _, isText := terms[key].(string); terms.has(key) && !isText {
			return nil, fault("has a %s that is not text.", key)
		}
	}
	for _, field := range kind.Fields {
		keys = append(keys, field.Key)
	}
	for _, key := range slices.Sorted(maps.Keys(terms)) {
		if !slices.Contains(keys, key) {
			return nil, fault("has the unknown key %.40q. The keys of this type are %s.", key, strings.Join(keys, ", "))
		}
	}
	for _, field := range kind.Fields {
		other := slices.IndexFunc(kind.Fields, func(f Field) bool { return f.Key == field.Or })
		switch {
		case terms.has(field.Key) && terms.has(field.Or):
			return nil, fault("has both its %s and its %s. Give one or the other.", field.noun(), kind.Fields[other].noun())
		case terms.has(field.Key):
			if err := field.check(terms[field.Key], curves); err != nil {
				return nil, err
			}
		case field.Default != nil:
			terms[field.Key] = field.Default
		case other < 0:
			return nil, fault("needs its %s.", field.noun())
		case !terms.has(field.Or):
			return nil, fault("needs its %s or its %s.", field.noun(), kind.Fields[other].noun())
		}
	}
	return terms, nil
}

func (f Field) noun() string { return strings.ToLower(f.Label) }

func (f Field) check(value any, curves map[string]*Curve) error {
	text, _ := value.(string)
	number, isNumber := value.(float64)
	inRange := isNumber && number >= f.Min && number <= f.Max
	var ok bool
	var want string
	switch f.Kind {
	case SeriesField:
		ok, want = text != "", "the name of a series"
	case CurveField:
		if curves[text] == nil {
			return fault("is priced on the curve %.40q, which has not been set up. Give that curve its yields.", fmt.Sprint(value))
		}
		return nil
	case AmountField:
		ok, want = isNumber && ValidAmount(number), fmt.Sprintf("zero or a size from %g to %g", SmallestAmount, LargestAmount)
	case NumberField:
		ok, want = inRange, fmt.Sprintf("a number from %g to %g", f.Min, f.Max)
	case FractionField, VolatilityField:
		if isNumber && !inRange {
			return fault("has %s as its %s, that is %s. It must lie between %s and %s.", short(number), f.noun(), inPercent(number), inPercent(f.Min), inPercent(f.Max))
		}
		ok, want = isNumber || f.Kind == VolatilityField && text != "", "a fraction, such as 0.2 for 20%"
	case DateField:
		_, err := time.Parse(time.DateOnly, text)
		ok, want = err == nil, "a date such as 2030-12-20"
	case ChoiceField:
		var allowed []string
		for _, choice := range f.Choices {
			ok, allowed = ok || choice.Value == value, append(allowed, fmt.Sprint(choice.Value))
		}
		want = "one of " + strings.Join(allowed, ", ")
	}
	if ok {
		return nil
	}
	return fault("cannot have %.40q as its %s. Give %s.", fmt.Sprint(value), f.noun(), want)
}

func fault(format string, args ...any) error { return notice.Problemf("portfolio", format, args...) }

func short(x float64) string     { return strconv.FormatFloat(x, 'g', 10, 64) }
func inPercent(x float64) string { return short(100*x) + "%" }

// Times returns the terms of a position so many times as large.
func (t Terms) Times(factor float64) Terms {
	resized := maps.Clone(t)
	for _, field := range TypeOf(t).Fields {
		if field.Kind == AmountField && t.has(field.Key) {
			resized[field.Key] = factor*t.number(field.Key) + 0
		}
	}
	return resized
}

package listing

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/input/market"
	"varlab/internal/input/market/series"
	"varlab/internal/input/sheet"
	"varlab/internal/input/statement"
)

// A holding is the sum of the lines of one security in one group. Its Price and Value are in whole units of its
// Currency, which is an ISO code. The Price and the Day of trades are those of the first since any split.
type holding struct {
	statement.Line
	// offer is its series. Without one, it is cash, or it is left out, or it is an open question.
	offer     *market.Offer
	isChosen  bool     // by the user
	rivals    []string // the series that fit it equally well
	lastSplit sheet.Day
}

// net adds up lots and trades. Several lists of holdings are a group each, unless they have groups of their own.
func (m *matcher) net(lists []*statement.Statement) *notice.Problem {
	type form struct{ isTrades, inWeights bool }
	byKey, spelling, forms := map[string]*holding{}, map[string]string{}, map[form]bool{}
	for _, s := range lists {
		if s.Problem != nil {
			return s.Problem
		}
		m.isTrades, m.home = s.IsTrades, cmp.Or(m.home, series.CurrencyCode(s.Currency))
		for _, line := range s.Lines {
			if line = inWholeUnits(line); len(lists) > 1 && !s.IsTrades {
				line.Group = cmp.Or(line.Group, sheet.Stem(s.File))
			}
			// An option or a bond is kept apart from the shares, where a list gives both the same ticker.
			if line.IsContract && !sheet.HasDigit(line.Name) {
				line.Name += " (" + append(line.Aliases, "contract")[0] + ")"
			}
			name := strings.ToUpper(line.Name)
			line.Name = cmp.Or(spelling[name], line.Name)
			spelling[name], m.InWeights = line.Name, line.Weight != 0
			forms[form{s.IsTrades, m.InWeights}] = true
			key := line.Group + "\n" + name
			if !s.IsTrades { // the row of a split may have no currency
				key += "\n" + line.Currency
			}
			if byKey[key] == nil {
				byKey[key] = &holding{Line: line, lastSplit: sheet.NoDay}
				byKey[key].Quantity, byKey[key].Value, byKey[key].Weight = 0, 0, 0
				m.holdings = append(m.holdings, byKey[key])
			}
			byKey[key].add(line, s.IsTrades)
		}
	}
	m.holdings = slices.DeleteFunc(m.holdings, func(h *holding) bool { return cmp.Or(h.Quantity, h.Value, h.Weight) == 0 })
	switch {
	case len(forms) > 1:
		return notice.Problemf(statement.Code, "Trades, holdings and weights cannot be added up, and the lists in %s "+
			"mix them. Keep one kind.", notice.Some(m.Files))
	case !slices.ContainsFunc(m.holdings, func(h *holding) bool { return !h.IsCash }):
		return notice.Problemf(statement.Code, "By %s, nothing is held today that has a price.", notice.Some(m.Files))
	}
	return nil
}

// inWholeUnits turns pence into pounds. A list may have the price in pence and the value in pounds.
func inWholeUnits(line statement.Line) statement.Line {
	const hundredth = 0.01
	code := series.CurrencyCode(line.Currency)
	isHundredfold := isNear(line.Quantity*line.Price*hundredth, line.Value, 1.02)
	switch {
	case line.IsValuedAtHome:
		line.Price = 0
	case isHundredfold && (hasSubunit(code) || hasSubunit(series.ListedIn(line.Name))):
		line.Price *= hundredth
	case series.Subunits[line.Currency] != "":
		line.Price, line.Value, line.Rate = line.Price*hundredth, line.Value*hundredth, line.Rate/hundredth
	case isHundredfold: // the price of a bond is for 100 of its face value
		line.IsContract = line.IsContract || sheet.HasDigit(line.Name+strings.Join(line.Aliases, ""))
		line.Price *= hundredth
	}
	line.Currency = code
	return line
}

func hasSubunit(currency string) bool {
	return currency == "GBP" || currency == "ZAR" || currency == "ILS"
}

// isNear reports whether two sizes differ by less than a factor.
func isNear(a, b, factor float64) bool {
	return math.Abs(a) < factor*math.Abs(b) && math.Abs(b) < factor*math.Abs(a)
}

// plus adds two amounts, and rounds away the binary noise of fractions of shares.
func plus(a, b float64) float64 {
	if math.Abs(a+b) < 1e-9*math.Abs(a) {
		return 0
	}
	return tidy(a + b)
}

func tidy(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 13, 64), 64)
	return x
}

// plain prints an amount with the decimals that it needs.
func plain(x float64) string { return figure.Unpadded(figure.Significant(x, 6)) }

func (h *holding) add(line statement.Line, isTrade bool) {
	h.Quantity, h.Weight = plus(h.Quantity, line.Quantity), plus(h.Weight, line.Weight)
	h.Currency, h.IsShortSale = cmp.Or(h.Currency, line.Currency), h.IsShortSale || line.IsShortSale
	switch {
	case !isTrade:
		h.Value = plus(h.Value, cmp.Or(line.Value, line.Quantity*line.Price))
	case line.IsSplit:
		if h.lastSplit = max(h.lastSplit, line.Day); h.Day <= h.lastSplit {
			h.Price = 0
		}
	case line.Price != 0 && line.Day > h.lastSplit && (h.Price == 0 || line.Day < h.Day):
		h.Price, h.Day = line.Price, line.Day
	}
}

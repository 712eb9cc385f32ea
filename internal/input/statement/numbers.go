package statement

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/request"
	"varlab/internal/input/sheet"
)

// number returns a row's figure in the likeliest column of a role, or 0.
func (s *section) number(row int, r role) float64 { return s.numberWith(row, r, s.marks[s.column(r)]) }

// numberWith is number under a decimal mark. It returns 0 for a mark in doubt, and for a figure
// so large or small that it would overflow in a product.
func (s *section) numberWith(row int, r role, mark byte) float64 {
	n, ok := s.Number(row, s.column(r), mark)
	if ok && mark != 0 && math.Abs(n.Value) > 1e-12 && math.Abs(n.Value) < 1e18 {
		return n.Value
	}
	return 0
}

// isNear allows for rounding and for fees.
func isNear(a, b float64) bool { return b != 0 && math.Abs(math.Abs(a/b)-1) < 0.02 }

// multiplies reports whether quantity × price = value on most rows, under a decimal mark for the quantities and one
// for the money.
func (s *section) multiplies(ofQuantity, ofMoney byte) bool {
	balance := 0
	for row := s.First; row < s.End; row++ {
		if units := s.numberWith(row, quantity, ofQuantity); units != 0 {
			product := units * s.numberWith(row, price, ofMoney)
			balance += map[bool]int{true: 1, false: -2}[isNear(product, s.numberWith(row, value, ofMoney))]
		}
	}
	return balance > 0
}

// sortColumns uses the columns that say plainly what they hold to place those that do not.
func (s *section) sortColumns() {
	for _, vague := range []role{holding, amount} {
		switch {
		case !s.has(vague):
		case s.has(quantity):
			s.columns[value], s.columns[vague] = append(s.columns[value], s.columns[vague]...), nil
		case s.has(value) || vague == holding && (s.has(price) || s.has(amount)):
			s.columns[quantity], s.columns[vague] = s.columns[vague], nil
		}
	}
	// Of two values, the one whose header names a currency is in the account's.
	s.prefer(value, func(col int) bool { return codeIn(s.headers[col]) == "" })
	if values := s.columns[value]; len(values) > 1 && codeIn(s.headers[values[len(values)-1]]) != "" {
		s.columns[homeValue] = values[len(values)-1:]
	}
}

// settleMarks finds the decimal mark of each column. 1.200 is never guessed: the column's other cells, the product of
// quantity and price, or the other columns must show what it means. A column that stays in doubt is not used.
func (s *section) settleMarks(given string) *notice.Problem {
	var all sheet.Evidence
	for col := range s.Types {
		e := s.Evidence(col)
		all.Point, all.Comma = all.Point+e.Point, all.Comma+e.Comma
	}
	proven := all.Mark()
	if point, comma := s.multiplies('.', '.'), s.multiplies(',', ','); proven == 0 && point != comma {
		proven = map[bool]byte{true: '.', false: ','}[point]
	}
	s.marks = map[int]byte{}
	for _, r := range []role{price, value, homeValue, rate, weight, amount, holding, quantity} {
		if !s.has(r) {
			continue
		}
		col := s.column(r)
		e := s.Evidence(col)
		mark := cmp.Or(map[string]byte{"point": '.', "comma": ','}[given], e.Mark(), proven)
		written := map[bool]byte{true: ',', false: '.'}[strings.Contains(e.Doubtful, ",")]
		switch opposite := '.' + ',' - mark; {
		case mark == 0 && (e.Doubtful == "" || r == weight || strings.Contains(e.Doubtful, "%")):
			mark = written
		case mark == 0 && written == ',' && s.Separator == "comma":
			mark = '.'
		case mark == 0 && r == s.size():
			return notice.Problemf("decimal", "The numbers are ambiguous: %s may have a decimal mark or a "+
				"thousands mark. Say which it is.", e.Doubtful).At("decimal", sheet.MarkChoices(e.Doubtful)...)
		case mark != 0 && r == quantity && given == "" && !s.multiplies(mark, mark) && s.multiplies(opposite, mark):
			mark = opposite
		}
		s.marks[col] = mark
	}
	return nil
}

var meanings = map[string]role{request.Shares: quantity, request.Money: value, request.Weights: weight}

// settleMeaning decides what a column holds whose header is missing, or is as vague as "Amount" or "Position".
func (s *section) settleMeaning(given string) *notice.Problem {
	const leastMoney = 1000 // the typical amount, above which nobody means a number of shares by that word
	vague := s.size()
	if vague != amount && vague != holding {
		return nil
	}
	col, sum, isPercent, isMoney := s.column(vague), 0.0, false, false
	var sizes []float64
	for row := s.First; row < s.End; row++ {
		n, ok := s.Number(row, col, s.marks[col])
		if names := s.names(row); ok && names != nil && !says(names[0], totalWords) {
			sum, sizes = sum+n.Value, append(sizes, math.Abs(n.Value))
			isPercent, isMoney = isPercent || n.Percent, isMoney || n.Currency && !namesCash(names[0])
		}
	}
	slices.Sort(sizes)
	meant := meanings[given]
	switch {
	case isPercent:
		meant = weight
	case isMoney || codeIn(s.headers[col]) != "":
		meant = value
	case meant != unknown:
	case vague == holding && isNear(sum, 1) && len(sizes) > 1 && sizes[0] < 1 && !s.isTrades:
		meant = weight
	case sizes == nil, vague == holding && !s.isForeign && (len(sizes) == 1 || !isNear(sum, 100) || s.isTrades):
		meant = quantity
	case vague == amount && sizes[len(sizes)/2] >= leastMoney && !s.isTrades && !s.has(price):
		meant = value
	default:
		return notice.Problemf(Code, "The list does not say what its numbers are. Choose one, or give them a header "+
			"such as Quantity, Value or Weight.").At("list", request.ChoicesBut(request.Lists, request.NoList)...)
	}
	s.columns[meant], s.columns[vague] = s.columns[vague], nil
	return nil
}

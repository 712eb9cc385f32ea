package statement

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/request"
	"varlab/internal/input/sheet"
)

// read returns the holdings or the trades of a table, without its totals and remarks.
func (s *section) read(input request.Input) (lines []Line, problem *notice.Problem) {
	s.sortColumns()
	if problem = s.settleMarks(input.Decimal); problem != nil {
		return nil, problem
	}
	dayCount := s.countDays()
	switch problem = s.settleMeaning(input.List); {
	case problem != nil:
		return nil, problem
	case s.isTrades && !s.has(quantity):
		return nil, notice.Problemf(Code, "The trades have no quantities, so they do not say what is held today.")
	case dayCount > 1 && s.has(quantity) && !s.has(side) &&
		!s.hasSign(quantity, -1) && s.hasSign(value, -1) && s.hasSign(value, 1):
		return nil, notice.Problemf(Code, "The rows do not say which are purchases and which are sales. "+
			"Add a column with Buy or Sell, or make the quantities of the sales negative.")
	case s.repeatsHoldings(dayCount):
		return nil, notice.Problemf(Code, "The same holdings are listed on several dates. If the rows are purchases, "+
			"add a column that says Buy. If they say what was held on each date, keep only the last date.")
	}
	days, lots := s.days(input.DateOrder), s.columnOfLots()
	var sizes []float64
	group := ""
	for row := s.First; row < s.End; row++ {
		line, size := s.line(row), s.number(row, s.size())
		// A merged cell names the group of the rows below it too.
		group = cmp.Or(line.Group, group)
		line.Group, line.Day = cmp.Or(group, s.caption), days[row-s.First]
		if s.isTotal(line, size, sizes) || strings.EqualFold(s.Cell(row, lots), "lot") {
			continue
		}
		if problem = cmp.Or(s.check(row, line), s.sign(row, &line)); problem != nil {
			return nil, problem
		}
		isZero := size == 0 && sheet.IsNumber(s.text(row, s.size()))
		if line.Quantity != 0 || (line.Value != 0 || line.Weight != 0) && !s.isTrades && !isZero {
			lines, sizes = append(lines, line), append(sizes, size)
		}
	}
	// Weights are in percent if they have the sign, or if they add up to more than any fractions do.
	const mostGross = 5
	if floats.Norm(sizes, 1) > mostGross || strings.Contains(strings.Join(s.cells(s.column(weight)), ""), "%") {
		for i := range lines {
			lines[i].Weight /= 100
		}
	}
	return lines, nil
}

// days returns the date of each trade. They only serve to check its price, so dates in doubt are left out.
func (s *section) days(order string) []sheet.Day {
	if s.isTrades && s.has(date) {
		if dates, problem := s.Dates(s.column(date), sheet.Written, order); problem == nil {
			return dates.Days
		}
	}
	return slices.Repeat([]sheet.Day{sheet.NoDay}, s.End-s.First)
}

// columnOfLots returns the column that tells the summary of a holding from its lots, which must not count again.
func (s *section) columnOfLots() int {
	for col := range s.Types {
		if slices.ContainsFunc(s.cells(col), func(cell string) bool { return strings.EqualFold(cell, "summary") }) {
			return col
		}
	}
	return noColumn
}

// line reads the cells of a row.
func (s *section) line(row int) Line {
	line := Line{
		Group: s.text(row, group), Quantity: s.number(row, quantity), Price: math.Abs(s.number(row, price)),
		Value: s.number(row, value), Rate: s.number(row, rate), Currency: s.currencyOf(row),
	}
	if s.size() == weight {
		line.Weight = s.number(row, weight)
	}
	names := s.names(row)
	if names == nil {
		return line
	}
	line.Name, line.Aliases = names[0], names[1:]
	product, home := line.Quantity*line.Price, s.number(row, homeValue)
	if !s.has(homeValue) && cmp.Or(s.codeOf(value), line.Currency) != line.Currency {
		home, line.Value = line.Value, product
	}
	if own := s.text(row, currency); isCode(own) && own != line.Currency && line.Currency == s.codeOf(value) {
		line.Currency, line.IsValuedAtHome = own, true
	}
	if home != 0 && line.Value != 0 {
		line.Rate = math.Abs(home / line.Value)
	}
	line.IsContract = isNear(100*product, line.Value) // an option is for 100 shares
	for _, col := range s.columns[category] {
		kind := s.Cell(row, col)
		line.IsContract = line.IsContract || says(kind, derivativeWords) && len(heading.Words(kind)) <= 4
	}
	isAtPar := line.Price == 1 || line.Price == 0 && (line.Quantity*line.Value == 0 || line.Value == line.Quantity)
	// The codes of most currencies are also tickers, as COP and NOK are.
	isMoney := isAtPar && isAmong(line.Name, "USD EUR GBP JPY CHF CAD AUD") || says(s.text(row, category), "forex")
	if isMoney && isCode(line.Name) {
		line.IsCash, line.Currency, line.Rate, line.Value = true, line.Name, line.Price, cmp.Or(line.Quantity, line.Value)
	} else if isAtPar && (slices.ContainsFunc(names, namesCash) || namesCash(s.text(row, category)) && line.Price == 1) {
		line.IsCash, line.Value = true, cmp.Or(line.Value, line.Quantity)
	}
	return line
}

// currencyOf returns the currency of a row as it is written: in a column of its own, in a number or in a header.
func (s *section) currencyOf(row int) string {
	written := s.text(row, currency)
	if !s.has(quantity) && !s.has(homeValue) {
		written = cmp.Or(s.codeOf(value), written)
	}
	for _, r := range []role{price, value} {
		if cell := s.text(row, r); sheet.IsNumber(cell) {
			isSign := func(r rune) bool { return unicode.IsLetter(r) || unicode.Is(unicode.Sc, r) }
			written = cmp.Or(written, strings.TrimFunc(cell, func(r rune) bool { return !isSign(r) }))
		}
	}
	if header := s.headerOf(price); says(header, "pence") || strings.Contains(header, "(p)") {
		return "GBX"
	}
	return cmp.Or(written, s.codeOf(price), s.codeOf(value))
}

// isTotal tells a sum from a holding. Total is also a company, and a word in the names of many funds.
func (s *section) isTotal(line Line, size float64, above []float64) bool {
	words := heading.Words(line.Name)
	addsUp := func() bool {
		sum := 0.0
		for _, earlier := range slices.Backward(above) {
			if sum += earlier; math.Abs(sum-size) <= 1e-3*math.Abs(size) {
				return true
			}
		}
		return false
	}
	switch {
	case len(words) == 0:
		return size == 0 || addsUp() || says(line.Group, totalWords)
	case sheet.IsDate(line.Name) && line.Aliases == nil && !sheet.IsNumber(line.Name): // a lot under its holding
		return true
	case !says(line.Name, totalWords):
		return false
	case line.Quantity != 0 && line.Price != 0: // a holding, unless the prices too were summed
		return len(words) == 1 && line.Value != 0 && !isNear(line.Quantity*line.Price, line.Value) && addsUp()
	}
	return isAmong(words[len(words)-1], totalWords) || s.has(quantity) && size == 0 ||
		isAmong(words[0], totalWords) && addsUp()
}

// check refuses a row that has a size without a name, or a size that cannot be read.
func (s *section) check(row int, line Line) *notice.Problem {
	const longestNumber, longestTicker = 20, 6
	cell := s.text(row, s.size())
	n, isRead := s.Number(row, s.column(s.size()), s.marks[s.column(s.size())])
	isRead = isRead && math.Abs(n.Value) < 1e18
	isRemark := len(cell) > longestNumber || sheet.IsDate(cell) ||
		!sheet.HasDigit(cell) && (strings.Contains(line.Name, " ") || sheet.IsNumber(line.Name))
	// A row without any size may also be a heading, such as "Bonds", or a payment among the trades.
	isHolding := len(line.Name) <= longestTicker && line.Name == strings.ToUpper(line.Name) || line.Price != 0
	lacksSize := isHolding && !line.IsCash && line.Value == 0 && !s.isTrades ||
		s.isTrades && says(s.text(row, side), "buy sell")
	switch {
	case line.Name == "" && !s.isTrades:
		return notice.Problemf(Code, "Row %d holds %s, and does not say of what. Add its name.",
			s.Line(row), sheet.Shorten(cell))
	case !isRead && (!sheet.IsMissing(cell) && !isRemark || strings.HasPrefix(cell, "#") || lacksSize):
		return notice.Problemf(Code, "Row %d has %q beside %s, where a number should be. Correct it, or write 0.",
			s.Line(row), sheet.Shorten(cell), sheet.Shorten(line.Name))
	}
	return nil
}

// sign makes a sale or a short position negative, and empties a row that moves no shares.
func (s *section) sign(row int, line *Line) *notice.Problem {
	word := s.text(row, side)
	does := actionOf(word)
	switch {
	case s.isTrades && (does == pays || line.Name == "" || line.IsCash):
		line.Quantity = 0
	case does == sells || does == shorts || does == cancels || !s.has(date) && line.Value < 0 && !s.isTrades:
		line.Quantity, line.Value, line.Weight = -math.Abs(line.Quantity), -math.Abs(line.Value), -math.Abs(line.Weight)
	case s.isTrades && s.has(side) && does == unnamed && line.Quantity > 0 && !s.hasSign(quantity, -1):
		return notice.Problemf(Code, "Row %d says %q of %g %s, which may add to the holding or take from it. "+
			"Write Buy or Sell there, or delete the row.",
			s.Line(row), sheet.Shorten(word), line.Quantity, sheet.Shorten(line.Name))
	}
	line.IsSplit, line.IsShortSale = does == splits || does == cancels, does == shorts
	return nil
}

// hasSign reports whether any figure of a role has a sign, which is 1 or −1.
func (s *section) hasSign(r role, sign float64) bool {
	for row := s.First; row < s.End; row++ {
		if s.number(row, r)*sign > 0 {
			return true
		}
	}
	return false
}

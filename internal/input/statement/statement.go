// Package statement reads a list of holdings or of trades: a broker's export, a spreadsheet, or typed lines. It has
// no code for any one broker. A header suggests what a column holds, and the cells must bear that out.
//
// Read finds the tables of a file (sections.go) or its typed lines (typed.go), tells them from a history of prices
// (history.go), settles what the numbers mean (numbers.go) and reads the rows (rows.go). Package listing then matches
// the names to series.
package statement

import (
	"bytes"
	"cmp"
	"slices"
	"unicode"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/request"
	"varlab/internal/input/sheet"
)

// The codes of problems: of any fault in a list, and of a list that is met where prices are wanted.
const Code, NoPrices = "holdings", "no-prices"

// A Statement is what one file lists.
type Statement struct {
	File     string
	Lines    []Line
	IsTrades bool
	// Currency is the account's own, as the file writes it, or "".
	Currency string
	// Problem is why the lines could not be read.
	Problem *notice.Problem
}

// A Line is a holding, a lot or a trade. A figure that the list does not give is 0.
type Line struct {
	Name string
	// Aliases are the other names in its row, such as the company's and the ISIN.
	Aliases []string
	Group   string
	// Quantity, Value and Weight are negative for a short position or a sale. Weight is a fraction.
	Quantity, Value, Weight float64
	Price                   float64
	// Currency is that of Price and Value, as written. Rate is the worth of one unit in the account's currency.
	Currency string
	Rate     float64
	// IsValuedAtHome says that Value is in the account's currency after all, since the list gives no other size.
	IsValuedAtHome bool
	// Day is that of a trade, or sheet.NoDay.
	Day sheet.Day
	// IsContract marks an option, a future or a bond, whose quantity is no number of shares.
	IsCash, IsContract, IsSplit, IsShortSale bool
}

// Limits that spare a large file of prices any work.
const mostBytes, mostColumns = 4 << 20, 200

// Open reads a file as a list, or returns nil if it is none.
func Open(file request.File, input request.Input) *Statement {
	if !mayBeList(file.Data) {
		return nil
	}
	table, _ := sheet.Open(file.Data, input.ForFile(file.Name).SheetOptions())
	return Read(file, table, input)
}

// mayBeList rules out a file by its size, or by a long stretch without any name in its middle.
func mayBeList(data []byte) bool {
	const stretch = 16 << 10
	if len(data) < 2*stretch {
		return true
	}
	return len(data) <= mostBytes && bytes.ContainsFunc(data[len(data)/2:][:stretch], unicode.IsLetter)
}

// Read is Open for a file whose table has been opened, as far as it could be.
func Read(file request.File, table *sheet.Table, input request.Input) *Statement {
	own := input.Files[file.Name]
	input = input.ForFile(file.Name)
	if input.List == request.NoList || len(own.Columns) > 0 || table.Transposed || len(table.Types) > mostColumns ||
		!mayBeList(file.Data) {
		return nil
	}
	sections, problem := reader{table: upright(table), isKnown: own.List != ""}.find(file.Data)
	if sections == nil && problem == nil {
		return nil
	}
	s := &Statement{File: file.Name, Problem: problem}
	for _, section := range sections {
		if s.Problem != nil {
			break
		}
		var lines []Line
		lines, s.Problem = section.read(input)
		s.Lines, s.IsTrades = append(s.Lines, lines...), section.isTrades
		s.Currency = cmp.Or(s.Currency, section.homeCurrency())
	}
	if s.Problem != nil {
		s.Problem.Message = file.Name + ": " + s.Problem.Message
		if s.Problem.Setting != "" {
			s.Problem.Setting = "input.files." + file.Name + "." + s.Problem.Setting
		}
	}
	return s
}

// NeedsPrices is the problem of a list without any file of prices.
func (s *Statement) NeedsPrices() *notice.Problem {
	what := "holdings"
	if s.IsTrades {
		what = "trades, which add up to your holdings"
	}
	return notice.Problemf(NoPrices, "This is a list of %s. Add the files with their prices, a row for each day.", what)
}

type reader struct {
	table *sheet.Table
	// isKnown says that the user has called this very file a list.
	isKnown bool
}

// find returns the tables that list the holdings. It returns nothing at all if the file is no list.
func (r reader) find(data []byte) ([]*section, *notice.Problem) {
	headed := headedSections(r.table)
	isSpaced := slices.Contains([]string{"space", "none"}, r.table.Separator)
	hasDates := slices.Contains(r.table.Types, sheet.Calendar)
	if (headed == nil || isSpaced) && (!hasDates || r.isKnown) {
		s, problem := r.typedSection(data)
		if s == nil && headed == nil {
			s, problem = r.bareSection()
		}
		if s != nil && (r.isKnown || !s.isHistory()) {
			return []*section{s}, problem
		}
	}
	if headed == nil && r.isKnown {
		return nil, notice.Problemf(Code, "No holdings were found. Give a name and a number, as in “IBM 100”.")
	}
	if !r.isKnown {
		if headed = slices.DeleteFunc(headed, (*section).isHistory); len(headed) == 0 || leadsHistory(r.table, headed) {
			return nil, nil
		}
	}
	return bestSections(headed), nil
}

package source

import (
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// refuseTrades refuses trades that name no security, and so are neither holdings nor a history of prices. Such a list
// has a quantity, and says in words or by a sign whether that was bought or sold.
func (s *File) refuseTrades() *notice.Problem {
	// An exchange lists every trade in one security, and those are prices within the day.
	const fewestTicksADay = 20
	quantities := list.Where(s.ofType(sheet.Numbers), func(c *Column) bool {
		return heading.NamesQuantity(c.Label) || c.Phrase == "amount"
	})
	hasCloses := slices.ContainsFunc(s.Columns, func(c *Column) bool { return c.Exact && (c.Role == heading.Close || c.Role == heading.Adjusted) })
	if len(quantities) == 0 || hasCloses || len(s.Input.Columns) > 0 {
		return nil
	}
	const leastSides = 0.3 // of the rows say "buy" or "sell". The others may be dividends or fees
	sides := list.Where(s.ofType(sheet.Text), func(c *Column) bool {
		return behaviour.Share(s.leadingCells(c), heading.NamesSide) >= leastSides
	})
	if len(sides) == 0 && HasRole(s.Columns, heading.Price) {
		sides = list.Where(quantities, func(c *Column) bool { return s.PatternOf(c) == behaviour.Moves })
	}
	if len(sides) == 0 || s.Dates != nil && s.LongestGroup(quantities[0]).DaysARow() < 1.0/fewestTicksADay {
		return nil
	}
	return notice.Problemf("trades", "This is a list of trades: its column %s says what was bought and sold. Risk is measured on a history of prices, with a row for each day. "+
		"Add a column that names the security of each trade, and open the list beside those prices.", sides[0].Header)
}

// MayBePayments reports whether a column could hold deposits, one by one or as a running total. Dividends do not count,
// since they are part of the return.
func (s *File) MayBePayments(c *Column) bool {
	if c.Type != sheet.Numbers || c.Dates != nil || c.IsDatePart {
		return false
	}
	if heading.NamesPayments(c.Label) {
		return true
	}
	b := s.BehaviourOf(c)
	return c.Role == heading.Unknown && (b.IsSeldom() || b.IsStepwise())
}

// PaymentsInto returns the payments of each row that account for steps in some values, and the columns that have them.
// It takes the column that explains most first, so deposits beside their own sum count once.
func (s *File) PaymentsInto(values []float64, rows []int32, candidates []*Column) (paid []float64, used []*Column) {
	paid = make([]float64, len(rows))
	for {
		var from *Column
		known, most := paid, 0.0
		for _, c := range Without(candidates, used) {
			flow, explained := behaviour.FlowInto(values, known, s.ValuesAt(c, rows), heading.NamesPayments(c.Label))
			if explained > most {
				paid, most, from = flow, explained, c
			}
		}
		if from == nil {
			return paid, used
		}
		used = append(used, from)
	}
}

// namesContract reports whether a column says which futures contract each row is of.
func (s *File) namesContract(c *Column) bool {
	if c.Type == sheet.Numbers {
		return heading.NamesContract(c.Label) && s.BehaviourOf(c).IsStepwise()
	}
	return heading.NamesContract(c.Label) || heading.IsContractCode(s.Cell(0, c)) && heading.IsContractCode(s.Cell(s.Rows()-1, c))
}

// MostAccounts is how many series a file may have and still be searched for payments and changes of contract.
const MostAccounts = 12

// An Event is a payment, or a change of futures contract, that another column records since the price before.
type Event struct {
	Day sheet.Day
	// Paid is the money put in, less that taken out, according to the columns named in Headers.
	Paid    float64
	Rolled  bool // to another futures contract
	Headers string
}

// EventsBeside returns the events of a price, in order of time.
func (s *File) EventsBeside(price *Column, g *Group) (events []Event) {
	if len(s.Picked) > MostAccounts || price.Role == heading.Adjusted || price.Unadjusted != nil {
		return nil
	}
	others := list.Where(s.Columns, func(c *Column) bool { return c != price && s.RoleOf(c) == "unused" })
	payments, contracts := list.Where(others, s.MayBePayments), list.Where(others, s.namesContract)
	if payments == nil && contracts == nil {
		return nil
	}
	values := s.ValuesAt(price, g.Rows)
	paid, columns := s.PaymentsInto(values, g.Rows, payments)
	pending, contract, paidBy := Event{}, "", notice.And(HeadersOf(columns))
	for i, row := range g.Rows {
		if paid[i] != 0 {
			pending.Paid, pending.Headers = pending.Paid+paid[i], paidBy
		}
		if contracts != nil && s.Cell(int(row), contracts[0]) != "" {
			if now := s.Cell(int(row), contracts[0]); contract != "" && now != contract {
				pending.Rolled, pending.Headers = true, contracts[0].Header
			}
			contract = s.Cell(int(row), contracts[0])
		}
		if values[i] > 0 && pending.Headers != "" {
			pending.Day = g.Day(i)
			events, pending = append(events, pending), Event{}
		}
	}
	return events
}

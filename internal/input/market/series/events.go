package series

import (
	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// An Event is a payment, or a change of futures contract, that another column records since the price before.
type Event struct {
	Day sheet.Day
	// Paid is the money put in, less that taken out, according to the columns named in Headers.
	Paid    float64
	Rolled  bool // to another futures contract
	Headers string
}

// eventsBeside returns the events of a price, in order of time.
func (x *Series) eventsBeside() (events []Event) {
	s, g := x.Source, x.Group
	if len(s.Picked) > source.MostAccounts || x.Column.Role == heading.Adjusted || x.Column.Unadjusted != nil {
		return nil
	}
	others := source.Where(s.Columns, func(c *source.Column) bool { return c != x.Column && s.RoleOf(c) == "unused" })
	payments, contracts := source.Where(others, s.MayBePayments), source.Where(others, s.NamesContract)
	if payments == nil && contracts == nil {
		return nil
	}
	values := s.ValuesAt(x.Column, g.Rows)
	paid, columns := s.PaymentsInto(values, g.Rows, payments)
	pending, contract, paidBy := Event{}, "", notice.And(source.HeadersOf(columns))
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

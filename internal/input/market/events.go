package market

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// An event is what the other columns of a file say happened to a series since its value before.
type event struct {
	day sheet.Day
	// paid is the money put in, less that taken out, by the columns in source.
	paid   float64
	rolled bool // to another futures contract
	source string
}

// mostAccounts is how many series a file may have and still be searched for their events.
const mostAccounts = 12

// eventsBeside returns the events of a price, in order of time.
func (x *series) eventsBeside() (events []event) {
	s, g := x.source, x.group
	if len(s.picked) > mostAccounts || x.column.Role == heading.Adjusted || x.column.unadjusted != nil {
		return nil
	}
	others := where(s.columns, func(c *column) bool { return c != x.column && s.roleOf(c) == "unused" })
	payments, contracts := where(others, s.mayBePayments), where(others, s.namesContract)
	if payments == nil && contracts == nil {
		return nil
	}
	values := s.glanceAt(x.column, g.rows)
	paid, columns := s.paymentsInto(values, g.rows, payments)
	pending, contract, paidBy := event{}, "", notice.And(headersOf(columns))
	for i, row := range g.rows {
		if paid[i] != 0 {
			pending.paid, pending.source = pending.paid+paid[i], paidBy
		}
		if contracts != nil && s.cell(int(row), contracts[0]) != "" {
			if now := s.cell(int(row), contracts[0]); contract != "" && now != contract {
				pending.rolled, pending.source = true, contracts[0].header
			}
			contract = s.cell(int(row), contracts[0])
		}
		if values[i] > 0 && pending.source != "" {
			pending.day = g.day(i)
			events, pending = append(events, pending), event{}
		}
	}
	return events
}

// mayBePayments reports whether a column could hold deposits, singly or added up. Dividends are the market's.
func (s *source) mayBePayments(c *column) bool {
	if c.typ != sheet.Numbers || c.dates != nil || c.isDatePart {
		return false
	}
	if heading.NamesPayments(c.label) {
		return true
	}
	b := s.behaviourOf(c)
	return c.Role == heading.Unknown && (b.IsSeldom() || b.IsStepwise())
}

// paymentsInto returns the payments of each row that account for steps in some values, and the columns that have them.
// It takes the column that explains most first, so deposits beside their own sum count once.
func (s *source) paymentsInto(values []float64, rows []int32, candidates []*column) (paid []float64, used []*column) {
	paid = make([]float64, len(rows))
	for {
		var best behaviour.Flow
		var from *column
		for _, c := range without(candidates, used) {
			if flow := behaviour.FlowInto(values, paid, s.glanceAt(c, rows), heading.NamesPayments(c.label)); flow.Explained > best.Explained {
				best, from = flow, c
			}
		}
		if from == nil {
			return paid, used
		}
		paid, used = best.Paid, append(used, from)
	}
}

// namesContract reports whether a column says which futures contract each row is of.
func (s *source) namesContract(c *column) bool {
	if c.typ == sheet.Numbers {
		return heading.NamesContract(c.label) && s.behaviourOf(c).IsStepwise()
	}
	return heading.NamesContract(c.label) || heading.IsContractCode(s.cell(0, c)) && heading.IsContractCode(s.cell(s.rows()-1, c))
}

// eventRows pairs each event that passes a test with the first row on or after its day.
func (x *series) eventRows(test func(event) bool) (rows []int, events []event) {
	for _, e := range x.events {
		row, _ := slices.BinarySearch(x.days, e.day)
		switch last := len(rows) - 1; {
		case !test(e) || row == 0 || row == len(x.days):
		case last >= 0 && rows[last] == row:
			events[last].paid += e.paid
		default:
			rows, events = append(rows, row), append(events, e)
		}
	}
	return rows, events
}

// findPayments takes a deposit as made before the day's move and a withdrawal after it, so that neither magnifies the return:
// r = (value + withdrawal) / (value before + deposit) - 1.
func (r *reader) findPayments(x *series) []spot {
	rows, events := x.eventRows(func(e event) bool { return e.paid != 0 })
	if rows == nil {
		return nil
	}
	s := spot{whole: true, settled: true, what: fmt.Sprintf("on %s, by %s", notice.Counted(len(rows), "row"), events[0].source)}
	for i, t := range rows {
		paid := events[i].paid
		taken := step{row: t, size: paid, isAmount: true}
		if !r.request.Changes {
			taken = step{row: t, size: x.move(t) - behaviour.MoveWithout(x.values[t-1], x.values[t], paid)}
		}
		s.steps = append(s.steps, taken)
	}
	return []spot{s}
}

// findRolls leaves a series alone whose moves on those days are as on any other, since its maker has joined the contracts already.
func (r *reader) findRolls(x *series) []spot {
	const leastExcess = 2 // typical moves, for the mean on those days. On any others it is 1.2
	rows, events := x.eventRows(func(e event) bool { return e.rolled })
	if rows == nil {
		return nil
	}
	s := spot{whole: true, settled: true, what: fmt.Sprintf("on %s, by %s", notice.Counted(len(rows), "row"), events[0].source)}
	total := 0.0
	for _, t := range rows {
		taken := step{row: t, size: x.move(t)}
		if r.request.Changes || x.measure == byDifference {
			taken = step{row: t, size: x.values[t] - x.values[t-1], isAmount: true}
		}
		s.steps, total = append(s.steps, taken), total+math.Abs(x.move(t))
	}
	if total < leastExcess*float64(len(rows))*x.typicalMove() {
		return nil
	}
	return []spot{s}
}

// judgeBesideAccount leaves out what only describes an account that stands beside it: its deposits, their sum, and its gain so far.
func (p *picker) judgeBesideAccount(c *column, among []*column) reason {
	if len(among) > mostAccounts {
		return reason{}
	}
	b, rows := p.behaviourOf(c), p.longestGroup(c).rows
	for _, account := range where(p.neighbours(c, among), func(d *column) bool { return p.isLevel(d) && !p.mayBePayments(d) }) {
		if b.IsGainOf(p.behaviourOf(account)) {
			return isGainSoFar
		}
		if !p.mayBePayments(c) {
			continue
		}
		if _, used := p.paymentsInto(p.glanceAt(account, rows), rows, []*column{c}); used != nil || heading.NamesPayments(c.label) && b.IsStepwise() {
			return isPaidIn
		}
	}
	return reason{}
}

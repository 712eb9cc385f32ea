package forecast

import (
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
)

// A Blend averages cells of several groups. They have the same days, sides and refits.
type Blend struct {
	Members []Member
	// Shortest, unless 0, is the shortest window that the members can be fitted to. The last member is then a
	// reserve, which answers alone on shorter windows and is left out on all others.
	Shortest int `json:",omitempty"`
	// Drivers, unless 0, is the number of the book's drivers. The blend then forecasts their volatilities and reprices
	// the book, as Filtered describes. Members has each model so many times in a row, once on each driver.
	Drivers int `json:",omitempty"`
}

// A Member is one of a group's cells.
type Member struct {
	Group *Group
	Cell  int
}

// InForce returns the first and the end of the Members that are averaged on a day.
func (b *Blend) InForce(day int) (from, to int) {
	switch reserve := len(b.Members) - max(b.Drivers, 1); {
	case b.Shortest == 0:
		return 0, len(b.Members)
	case b.Members[0].Group.Schedule.FitRows(day) < b.Shortest:
		return reserve, len(b.Members)
	default:
		return 0, reserve
	}
}

// Risk is Group.Risk for a group whose one cell is the blend. It takes each member's records.
func (b *Blend) Risk(book *portfolio.Book, span Span, fits, predictions []Records, request Request) Records {
	first, sides := b.Members[0].Group, len(b.Members[0].Group.Signs)
	if b.Drivers > 0 {
		f := b.NewFiltered(book, fits, request.Horizon)
		return first.risks(book, span, request, sides, func(day, side int) model.Average {
			if side == 0 {
				f.Forecast(day)
			}
			return f.Average(first.Signs[side])
		})
	}
	cells := make([][]*rolledCell, len(b.Members)) // by member and track
	for i, m := range b.Members {
		cells[i], _ = m.Group.roll(m.Group.newWindow(book, fits[i]))
	}
	var members []model.Outcome
	return first.risks(book, span, request, sides, func(day, side int) model.Average {
		members = members[:0]
		for i, end := b.InForce(day); i < end; i++ {
			c := cells[i][b.Members[i].Cell*sides+side]
			members = append(members, c.rolledOutcome(day, predictions[i], request.Horizon))
		}
		return model.Average{Members: members, Most: book.MostLost(day, request.Horizon.Days, first.Signs[side])}
	})
}

// Next is Roll.Next, given each member's roll and a request for one level.
func (b *Blend) Next(unit *portfolio.Book, rolls []*Roll, side int, request Request) (valueAtRisk, shortfall float64) {
	var fits, predictions []Records
	for _, roll := range rolls {
		fits, predictions = append(fits, roll.Fits), append(predictions, roll.Predictions)
	}
	last, size := rolls[0].Group.Schedule.Last, rolls[0].Size
	record := b.Risk(unit, Span{last, last + 1}, fits, predictions, request).Values[side*request.trackWidth():]
	return size * record[0], size * record[1]
}

// Cost estimates the milliseconds of Risk over all days, and the bytes of its records.
func (b *Blend) Cost(book *portfolio.Book, request Request) (milliseconds float64, size int) {
	const placingCost = 10 * 2000 // nanoseconds of a member's quantiles, until the level of an outcome is found
	first := b.Members[0].Group
	if b.Drivers > 0 {
		periods := float64(first.Schedule.periodCount(request.Horizon))
		return periods * b.filteredCost(book, first.Schedule.typicalWindow(), request.Horizon) / millisecond, first.riskSize(request)
	}
	for _, m := range b.Members {
		alone := *m.Group
		alone.Cells = alone.Cells[m.Cell:][:1]
		milliseconds += alone.Cost(book, request).Risk
		if request.PIT {
			milliseconds += placingCost * float64(first.Schedule.periodCount(request.Horizon)*len(first.Signs)) / millisecond
		}
	}
	return milliseconds, first.riskSize(request)
}

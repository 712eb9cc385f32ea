package present

import (
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/study"
)

// LevelAndSide gives "99%" or "99% for gains".
func LevelAndSide(level *study.LevelReport) string {
	if level.Side == study.Gain {
		return figure.LevelText(level.Level) + " for gains"
	}
	return figure.LevelText(level.Level)
}

// UnitOf returns the unit of a book's losses.
func UnitOf(book *portfolio.Book) section.Unit {
	if book.Money || book.Kind == portfolio.Change {
		return section.Unit{Format: chart.Money, Rounding: book.Rounding()}
	}
	return section.Unit{Format: chart.Percent}
}

// Span is the horizon in words: "day", "month" or "10 days".
func Span(s *study.Study) string {
	if s.Settings.Horizon == 1 {
		return s.Noun()
	}
	return notice.Counted(s.Settings.Horizon, s.Noun())
}

// NextSpan names what the last forecast is for: "the next month".
func NextSpan(s *study.Study) string { return "the next " + Span(s) }

// OutcomeName gives "Loss" or "Gain".
func OutcomeName(side string) string {
	if side == study.Gain {
		return "Gain"
	}
	return "Loss"
}

// PeriodsTitle heads a count of returns: "Days" or "Months".
func PeriodsTitle(s *study.Study) string { return Capitalised(s.Noun()) + "s" }

// Capitalised starts a phrase of ours, never a user's text, with a capital.
func Capitalised(phrase string) string { return strings.ToUpper(phrase[:1]) + phrase[1:] }

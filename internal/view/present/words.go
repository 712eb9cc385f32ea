package present

import (
	"strings"

	"varlab/internal/chart"
	"varlab/internal/portfolio"
	"varlab/internal/section"
	"varlab/internal/study"
)

func LevelAndSide(level *study.LevelReport) string {
	if level.Side == study.Gain {
		return section.LevelText(level.Level) + " for gains"
	}
	return section.LevelText(level.Level)
}

func UnitOf(book *portfolio.Book) section.Unit {
	if book.Money || book.Kind == portfolio.Change {
		return section.Unit{Format: chart.Money}
	}
	return section.Unit{Format: chart.Percent}
}

// NextPeriod names what the last forecast is for.
func NextPeriod(horizon int) string {
	if horizon == 1 {
		return "the next day"
	}
	return "the next " + section.Counted(horizon, "day")
}

func OutcomeName(side string) string {
	if side == study.Gain {
		return "Gain"
	}
	return "Loss"
}

func PeriodNoun(settings study.Settings) string {
	if settings.Horizon > 1 {
		return "period"
	}
	return "day"
}

// PeriodsTitle heads a count of returns: "Days" or "Months".
func PeriodsTitle(s *study.Study) string { return Capitalised(s.Data.Period.Noun()) + "s" }

// Capitalised starts a phrase of ours, never a user's text, with a capital.
func Capitalised(phrase string) string { return strings.ToUpper(phrase[:1]) + phrase[1:] }

package present

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/portfolio"
	"varlab/internal/model/catalogue"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
)

// LevelAndSide gives "99%" or "99% for gains".
func LevelAndSide(level *report.LevelReport) string {
	if level.Side == settings.Gain {
		return figure.LevelText(level.Level) + " for gains"
	}
	return figure.LevelText(level.Level)
}

// Span is the horizon in words: "day", "month" or "10 days".
func Span(s *plan.Study) string {
	if s.Settings.Horizon == 1 {
		return s.Noun()
	}
	return notice.Counted(s.Settings.Horizon, s.Noun())
}

// NextSpan names what the last forecast is for: "the next month".
func NextSpan(s *plan.Study) string { return "the next " + Span(s) }

// OtherSide gives the gains for the losses, and the losses for the gains.
func OtherSide(side string) string {
	if side == settings.Gain {
		return settings.Loss
	}
	return settings.Gain
}

// Capitalised starts a phrase of ours, never a user's text, with a capital.
func Capitalised(phrase string) string { return strings.ToUpper(phrase[:1]) + phrase[1:] }

var settingLabels = map[string]string{
	settings.SeriesAxis: "Series", settings.WindowAxis: "Window", "horizon": "Horizon", "from": "Start date",
	"to": "End date", "regime": "Markets", "refit": "Rows between refits", "returns": "Returns", "scaling": "Scaling",
	"expanding": "Expanding window", "overlap": "Overlapping periods", "seed": "Random seed",
	"testSize": "Size of the tests", "warmUp": "Returns before the first forecast",
}

// AxisLabel names what a sweep varies.
func AxisLabel(key string) string {
	options := catalogue.All().Options
	if i := slices.Index(catalogue.Keys(options), key); i >= 0 && settingLabels[key] == "" {
		return options[i].Label
	}
	return cmp.Or(settingLabels[key], Capitalised(key))
}

// AxisValue words one of its values.
func AxisValue(key string, value any) string {
	switch value := value.(type) {
	case float64:
		return figure.Short(value)
	case string:
		if key == "regime" {
			return Capitalised(value) + " markets"
		}
		return value
	}
	return string(strict.JSON(value))
}

// FactorCell shows a level of a risk factor, and nothing for a series of returns, which has none.
func FactorCell(book *portfolio.Book, factor int, level float64) export.Cell {
	const digits = 6
	if !book.HasLevels(factor) {
		return export.Cell{}
	}
	return section.FigureCell(level, figure.Significant(level, digits))
}

// TimeEffect says what the options and bonds held on a day gain over so many days in which no price moves.
func TimeEffect(book *portfolio.Book, day, days int) string {
	if !book.Ages() {
		return "Time stands still, so no option decays and no bond earns interest."
	}
	unit := report.UnitOf(book)
	gain, verb := unit.Clean(book.Revalue(day, book.Still(days))[0]), "gain"
	if gain < 0 {
		gain, verb = -gain, "lose"
	}
	return fmt.Sprintf("Time passes: in %s, of %s a year, the positions %s %s even if nothing moves.",
		notice.Counted(days, book.Period.Noun()), figure.Short(book.RowsInYear()), verb, unit.Print(gain))
}

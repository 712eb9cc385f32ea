package present

import (
	"fmt"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
)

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
	gain, verb := report.UnitOf(book).Clean(book.Revalue(day, book.Still(days))[0]), "gain"
	if gain < 0 {
		gain, verb = -gain, "lose"
	}
	return fmt.Sprintf("Time passes: in %s, of %s a year, the positions %s %s even if nothing moves.",
		notice.Counted(days, book.Period.Noun()), figure.Short(book.RowsInYear()), verb, section.Amount(report.UnitOf(book), gain))
}

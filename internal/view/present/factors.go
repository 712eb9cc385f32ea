package present

import (
	"varlab/internal/export"
	"varlab/internal/portfolio"
	"varlab/internal/section"
)

// FactorCell shows a level of a risk factor, and nothing for a series of returns, which has none.
func FactorCell(book *portfolio.Book, factor int, level float64) export.Cell {
	const digits = 6
	if !book.HasLevels(factor) {
		return export.Cell{}
	}
	return section.FigureCell(level, section.Significant(level, digits))
}

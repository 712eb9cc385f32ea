package section

import (
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
)

// A Unit is that of losses, VaR and ES.
type Unit struct {
	chart.Format
	// Rounding is the size up to which an amount is mere rounding error, such as what a perfect hedge leaves.
	Rounding float64
}

// Clean returns 0 for an amount that is mere rounding error.
func (u Unit) Clean(x float64) float64 {
	const ofFraction = 1e-12
	if size := math.Abs(x); size <= u.Rounding || u.Format == chart.Percent && size <= ofFraction {
		return 0
	}
	return x
}

func (u Unit) Axis(name string) chart.Axis { return chart.Axis{Name: name, Format: u.Format} }

// Print is Amount as a method, to pass as a function.
func (u Unit) Print(x float64) string { return Amount(u, x) }

// Amount prints a loss, a VaR or an ES in its unit.
func Amount[F ~float64](u Unit, x F) string {
	x = F(u.Clean(float64(x)))
	size := math.Abs(float64(x))
	switch {
	case u.Format == chart.Percent && size > 0 && size < 0.001:
		return figure.Significant(100*x, 2) + "%"
	case u.Format == chart.Percent:
		return figure.Percent(x, 2)
	case size >= 1000:
		return figure.Fixed(x, 0)
	case size >= 1:
		return figure.Fixed(x, 2)
	}
	return figure.Significant(x, 3)
}

func TextCell(text string) export.Cell { return export.Cell{Text: text} }

// FigureCell shows text and exports x.
func FigureCell[F ~float64](x F, text string) export.Cell {
	value := figure.Number(x)
	return export.Cell{Text: text, Value: &value}
}

func CountCell(n int) export.Cell { return FigureCell(float64(n), notice.Grouped(n)) }
func FixedCell[F ~float64](x F, decimals int) export.Cell {
	return FigureCell(x, figure.Fixed(x, decimals))
}
func PercentCell[F ~float64](x F, decimals int) export.Cell {
	return FigureCell(x, figure.Percent(x, decimals))
}
func NumberCell[F ~float64](x F) export.Cell         { return FigureCell(x, figure.Significant(x, 4)) }
func AmountCell[F ~float64](u Unit, x F) export.Cell { return FigureCell(x, Amount(u, x)) }

// PCell shows a p-value.
func PCell[F ~float64](p F) export.Cell {
	if p < 0.001 {
		return FigureCell(p, "< 0.001")
	}
	return FixedCell(p, 3)
}

// ZoneCell shows a zone of the traffic light in its colour.
func ZoneCell(zone string) export.Cell {
	tone, known := map[string]export.Tone{"green": export.Good, "yellow": export.Warn, "red": export.Bad}[zone]
	if !known {
		return TextCell(figure.Missing)
	}
	return TextCell(zone).Toned(tone)
}

package section

import (
	"math"
	"strconv"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
)

// A float is a float64 or a figure.Number.
type float interface{ ~float64 }

func Defined[F float](x F) bool { return figure.Number(x).Defined() }

// Fixed prints x with grouped thousands and a true minus sign.
func Fixed[F float](x F, decimals int) string {
	if !Defined(x) {
		return export.Missing
	}
	digits := strconv.FormatFloat(math.Abs(float64(x)), 'f', decimals, 64)
	whole, _, _ := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if x < 0 && strings.Trim(digits, "0.") != "" {
		return "−" + digits
	}
	return digits
}

// Significant prints at least so many significant digits, and every digit
// before the point. Only the very small and the very large get an exponent.
func Significant[F float](x F, digits int) string {
	size := math.Abs(float64(x))
	switch {
	case size == 0 || !Defined(x):
		return Fixed(x, 0)
	case size < 1e-4 || size >= 1e15:
		return strings.ReplaceAll(strconv.FormatFloat(float64(x), 'e', digits-1, 64), "-", "−")
	}
	return Fixed(x, max(0, digits-1-int(math.Floor(math.Log10(size)))))
}

// Percent prints a fraction: 0.0123 is 1.23% to two decimals.
func Percent[F float](x F, decimals int) string {
	if !Defined(x) {
		return export.Missing
	}
	return Fixed(100*x, decimals) + "%"
}

// Short prints a setting without the noise of binary fractions.
func Short(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

// LevelText prints a level or a test size: 0.975 is 97.5%.
func LevelText(level float64) string { return Short(100*level) + "%" }

func Count(n int) string { return Fixed(float64(n), 0) }

// Counted prints "1 day" or "2,500 days".
func Counted(n int, noun string) string { return notice.Counted(n, noun) }

// SomeNames lists the first few names.
func SomeNames(names []string) string { return notice.Listed(names, 5) }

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

// Amount prints a loss, a VaR or an ES in its unit.
func Amount[F float](u Unit, x F) string {
	x = F(u.Clean(float64(x)))
	size := math.Abs(float64(x))
	switch {
	case u.Format == chart.Percent && size > 0 && size < 0.001:
		return Significant(100*x, 2) + "%"
	case u.Format == chart.Percent:
		return Percent(x, 2)
	case size >= 1000:
		return Fixed(x, 0)
	case size >= 1:
		return Fixed(x, 2)
	}
	return Significant(x, 3)
}

func TextCell(text string) export.Cell { return export.Cell{Text: text} }

// FigureCell shows text and exports x.
func FigureCell[F float](x F, text string) export.Cell {
	value := figure.Number(x)
	return export.Cell{Text: text, Value: &value}
}

func CountCell(n int) export.Cell                        { return FigureCell(float64(n), Count(n)) }
func FixedCell[F float](x F, decimals int) export.Cell   { return FigureCell(x, Fixed(x, decimals)) }
func PercentCell[F float](x F, decimals int) export.Cell { return FigureCell(x, Percent(x, decimals)) }
func NumberCell[F float](x F) export.Cell                { return FigureCell(x, Significant(x, 4)) }
func AmountCell[F float](u Unit, x F) export.Cell        { return FigureCell(x, Amount(u, x)) }

// PCell shows a p-value.
func PCell[F float](p F) export.Cell {
	if p < 0.001 {
		return FigureCell(p, "< 0.001")
	}
	return FixedCell(p, 3)
}

// ZoneCell shows a zone of the traffic light in its colour.
func ZoneCell(zone string) export.Cell {
	tone, known := map[string]export.Tone{"green": export.Good, "yellow": export.Warn, "red": export.Bad}[zone]
	if !known {
		return TextCell(export.Missing)
	}
	return TextCell(zone).Toned(tone)
}

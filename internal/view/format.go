package view

import (
	"math"
	"strconv"
	"strings"

	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/figure"
	"varlab/internal/notice"
	"varlab/internal/portfolio"
)

// A float is a float64 or a figure.Number.
type float interface{ ~float64 }

func defined[F float](x F) bool { return figure.Number(x).Defined() }

// fixed prints x with grouped thousands and a true minus sign.
func fixed[F float](x F, decimals int) string {
	if !defined(x) {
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

// significant prints at least so many significant digits, and every digit
// before the point. Only the very small and the very large get an exponent.
func significant[F float](x F, digits int) string {
	size := math.Abs(float64(x))
	switch {
	case size == 0 || !defined(x):
		return fixed(x, 0)
	case size < 1e-4 || size >= 1e15:
		return strings.ReplaceAll(strconv.FormatFloat(float64(x), 'e', digits-1, 64), "-", "−")
	}
	return fixed(x, max(0, digits-1-int(math.Floor(math.Log10(size)))))
}

// percent prints a fraction: 0.0123 is 1.23% to two decimals.
func percent[F float](x F, decimals int) string {
	if !defined(x) {
		return export.Missing
	}
	return fixed(100*x, decimals) + "%"
}

// short prints a setting without the noise of binary fractions.
func short(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

// levelText prints a level or a test size: 0.975 is 97.5%.
func levelText(level float64) string { return short(100*level) + "%" }

func count(n int) string { return fixed(float64(n), 0) }

// counted prints "1 day" or "2,500 days".
func counted(n int, noun string) string { return notice.Counted(n, noun) }

// someNames lists the first few names.
func someNames(names []string) string { return notice.Listed(names, 5) }

// A unit is that of losses, VaR and ES.
type unit struct{ chart.Format }

func unitOf(book *portfolio.Book) unit {
	if book.Money || book.Kind == portfolio.Change {
		return unit{chart.Money}
	}
	return unit{chart.Percent}
}

func (u unit) axis(name string) chart.Axis { return chart.Axis{Name: name, Format: u.Format} }

// amount prints a loss, a VaR or an ES in its unit.
func amount[F float](u unit, x F) string {
	size := math.Abs(float64(x))
	switch {
	case u.Format == chart.Percent && size > 0 && size < 0.001:
		return significant(100*x, 2) + "%"
	case u.Format == chart.Percent:
		return percent(x, 2)
	case size >= 1000:
		return fixed(x, 0)
	case size >= 1:
		return fixed(x, 2)
	}
	return significant(x, 3)
}

func textCell(text string) export.Cell { return export.Cell{Text: text} }

// figureCell shows text and exports x.
func figureCell[F float](x F, text string) export.Cell {
	value := figure.Number(x)
	return export.Cell{Text: text, Value: &value}
}

func countCell(n int) export.Cell                        { return figureCell(float64(n), count(n)) }
func fixedCell[F float](x F, decimals int) export.Cell   { return figureCell(x, fixed(x, decimals)) }
func percentCell[F float](x F, decimals int) export.Cell { return figureCell(x, percent(x, decimals)) }
func numberCell[F float](x F) export.Cell                { return figureCell(x, significant(x, 4)) }
func amountCell[F float](u unit, x F) export.Cell        { return figureCell(x, amount(u, x)) }

// pCell shows a p-value.
func pCell[F float](p F) export.Cell {
	if p < 0.001 {
		return figureCell(p, "< 0.001")
	}
	return fixedCell(p, 3)
}

// zoneCell shows a Basel zone in its colour.
func zoneCell(zone string) export.Cell {
	tone, known := map[string]export.Tone{"green": export.Good, "yellow": export.Warn, "red": export.Bad}[zone]
	if !known {
		return textCell(export.Missing)
	}
	return textCell(zone).Toned(tone)
}

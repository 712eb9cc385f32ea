package section

import (
	"slices"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/export"
)

// WorkedDigits are enough for a result worked from printed numbers to agree
// with the engine's to about six digits.
const WorkedDigits = 8

// Worked adds an equation: a name, then each expression on a line of its own,
// and last the value. The value is the engine's, never worked out here.
func (b *Blocks) Worked(name string, value float64, expressions ...string) {
	expressions = append(expressions, texNumber(value))
	b.Formula(`\begin{aligned}` + name + ` &= ` + strings.Join(expressions, ` \\ &= `) + `\end{aligned}`)
}

func texNumber(x float64) string {
	if !figure.Defined(x) {
		return `\infty`
	}
	digits, exponent, scientific := strings.Cut(figure.Significant(x, WorkedDigits), "e")
	digits = figure.Unpadded(digits)
	if scientific {
		digits += `\times 10^{` + strings.NewReplacer("−0", "-", "+", "").Replace(exponent) + "}"
	}
	return strings.NewReplacer("−", "-", ",", "{,}").Replace(digits)
}

// Put writes numbers in place of each "@" of a formula, in brackets where a sign
// or an exponent would otherwise be misread.
func Put(formula string, values ...float64) string {
	for _, value := range values {
		before, after, _ := strings.Cut(formula, "@")
		number := texNumber(value)
		enclosed := strings.HasSuffix(before, "|") && strings.HasPrefix(after, "|") ||
			strings.HasSuffix(before, "{") && strings.HasPrefix(after, "}")
		signed := value < 0 && before != ""
		raised := strings.HasPrefix(after, "^") && (value < 0 || strings.Contains(number, "^"))
		if !enclosed && (signed || raised) {
			number = "(" + number + ")"
		}
		formula = before + number + after
	}
	return formula
}

// A Sum is built in symbols and in numbers side by side.
type Sum struct{ symbols, numbers []string }

func (s *Sum) Add(symbols, numbers string, values ...float64) {
	s.symbols = append(s.symbols, symbols)
	if len(s.numbers) > 0 {
		numbers = "+ " + numbers
	}
	s.numbers = append(s.numbers, Put(numbers, values...))
}

// Lines breaks the numbers after every second term, so that a long sum fits a page.
func (s *Sum) Lines() []string {
	var rows []string
	for pair := range slices.Chunk(s.numbers, 2) {
		rows = append(rows, strings.Join(pair, " "))
	}
	return []string{strings.Join(s.symbols, " + "), strings.Join(rows, ` \\ & \quad `)}
}

// Lagged writes a lag in place of each "#" of a formula.
func Lagged(formula string, lag int) string {
	return strings.ReplaceAll(formula, "#", notice.Grouped(lag))
}

// PreciseCell has the digits of a worked formula.
func PreciseCell(x float64) export.Cell { return FigureCell(x, figure.Significant(x, WorkedDigits)) }

package view

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/export"
	"varlab/internal/forecast"
)

// workedDigits are enough for a result worked from printed numbers to agree
// with the engine's to about six digits.
const workedDigits = 8

// worked adds an equation: a name, then each expression on a line of its own,
// and last the value. The value is the engine's, never worked out here.
func (b *Blocks) worked(name string, value float64, expressions ...string) {
	expressions = append(expressions, texNumber(value))
	b.formula(`\begin{aligned}` + name + ` &= ` + strings.Join(expressions, ` \\ &= `) + `\end{aligned}`)
}

func texNumber(x float64) string {
	if !defined(x) {
		return `\infty`
	}
	digits, exponent, scientific := strings.Cut(significant(x, workedDigits), "e")
	if strings.Contains(digits, ".") {
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	if scientific {
		digits += `\times 10^{` + strings.NewReplacer("−0", "-", "+", "").Replace(exponent) + "}"
	}
	return strings.NewReplacer("−", "-", ",", "{,}").Replace(digits)
}

// put writes numbers in place of each "@" of a formula, in brackets where a sign
// or an exponent would otherwise be misread.
func put(formula string, values ...float64) string {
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

// A sum is built in symbols and in numbers side by side.
type sum struct{ symbols, numbers []string }

func (s *sum) add(symbols, numbers string, values ...float64) {
	s.symbols = append(s.symbols, symbols)
	if len(s.numbers) > 0 {
		numbers = "+ " + numbers
	}
	s.numbers = append(s.numbers, put(numbers, values...))
}

// lines breaks the numbers after every second term, so that a long sum fits a page.
func (s *sum) lines() []string {
	var rows []string
	for pair := range slices.Chunk(s.numbers, 2) {
		rows = append(rows, strings.Join(pair, " "))
	}
	return []string{strings.Join(s.symbols, " + "), strings.Join(rows, ` \\ & \quad `)}
}

// inputs look up what entered a day's forecast. What did not is NaN.
type inputs map[string]float64

func inputsOf(day *forecast.Day) inputs {
	values := inputs{}
	for _, param := range day.RowParams {
		values[param.Name] = param.Value
	}
	for _, term := range day.Terms {
		values[term.Name] = term.Value
	}
	return values
}

func (in inputs) get(name string) float64 {
	if value, ok := in[name]; ok {
		return value
	}
	return math.NaN()
}

// param returns a numbered parameter, such as alpha1.
func (in inputs) param(name string, lag int) float64 { return in.get(fmt.Sprint(name, lag)) }

// past returns a term of so many days before, such as e[t−1].
func (in inputs) past(symbol string, lag int) float64 {
	return in.get(fmt.Sprintf("%s[t−%d]", symbol, lag))
}

// lagged writes a lag in place of each "#" of a formula.
func lagged(formula string, lag int) string { return strings.ReplaceAll(formula, "#", count(lag)) }

// preciseCell has the digits of a worked formula.
func preciseCell(x float64) export.Cell { return figureCell(x, significant(x, workedDigits)) }

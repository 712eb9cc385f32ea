package engine

import (
	"varlab/internal/teaching/calculator"
	"varlab/internal/view/calculation"
	"varlab/internal/view/present"
)

// calculate answers {"view": "calculate"}, whose settings are a calculator.Problem. The question's
// "format" is that of the command, and without one the answer is a section for the page.
func calculate(s spec) (Reply, error) {
	answer, err := calculator.Solve(s.Settings)
	if err != nil {
		return Reply{}, err
	}
	switch s.Question.Value("format") {
	case "json":
		return encode("answer", answer)
	case "csv":
		return encode("answer", present.Text{Text: calculation.Table(answer).CSV()})
	case "table":
		return encode("answer", present.Text{Text: calculation.Summary(answer)})
	}
	return encode("answer", calculation.Section(answer, *s.Question))
}

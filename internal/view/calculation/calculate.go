package calculation

import (
	"encoding/json"

	"varlab/internal/render/section"
	"varlab/internal/teaching/calculator"
	"varlab/internal/view/present"
)

// calculate answers {"view": "calculate"}, whose settings are a calculator.Problem. The question's
// "format" is that of the command, and without one the answer is a section for the page.
func calculate(problem json.RawMessage, q section.Question) (any, error) {
	answer, err := calculator.Solve(problem)
	if err != nil {
		return nil, err
	}
	switch q.Value("format") {
	case "json":
		return answer, nil
	case "csv":
		return present.Text{Text: Table(answer).CSV()}, nil
	case "table":
		return present.Text{Text: Summary(answer)}, nil
	}
	return Section(answer, q), nil
}

package explain

import (
	"varlab/internal/forecast"
	"varlab/internal/section"
)

func inputsOf(day *forecast.Day) section.Inputs {
	values := section.Inputs{}
	for _, param := range day.RowParams {
		values[param.Name] = param.Value
	}
	for _, term := range day.Terms {
		values[term.Name] = term.Value
	}
	return values
}

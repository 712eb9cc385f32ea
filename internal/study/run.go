// Package study takes settings to a Report, in steps whose results can be cached. It holds no formula.
//
//	settings  what the user asks for
//	plan      the settings resolved against the data, and the steps that answer them
//	report    the steps' results, backtested and assembled
//	analysis  the statistics that a view wants beside the forecasts
package study

import (
	"varlab/internal/study/analysis"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
)

// Run computes the task of any step, or one block of it, from the results of its inputs.
func Run(data *plan.Dataset, task plan.Task, block int, inputs plan.Results) ([]byte, error) {
	switch task.Stage {
	case plan.JudgeStage:
		return report.Judge(data, task, inputs)
	case plan.AnalysisStage:
		return analysis.Run(data, task)
	}
	return data.Run(task, block, inputs)
}

package study

import (
	"encoding/json"
	"fmt"

	"varlab/internal/model/forecast"
)

// A Stage is a kind of Task.
type Stage string

// The stages.
const (
	RevalueStage  Stage = "revalue"
	FitStage      Stage = "fit"
	PredictStage  Stage = "predict"
	RiskStage     Stage = "risk"
	BlendStage    Stage = "blend"
	QuantileStage Stage = "quantile"
	AnalysisStage Stage = "analysis"
	CutStage      Stage = "cut"
	TestStage     Stage = "test"
	JudgeStage    Stage = "judge"
)

// Refits reports whether a longer refit would make the stage quicker.
func (s Stage) Refits() bool { return s == FitStage || s == QuantileStage }

// Passing reports whether the stage's results are many, and quick to make again from the fits.
func (s Stage) Passing() bool {
	return s == RevalueStage || s == PredictStage || s == RiskStage || s == BlendStage
}

// A Task tells Dataset.Run what to compute. The Stage says which fields matter.
type Task struct {
	Stage    Stage
	Position *position `json:",omitempty"`

	Group   *forecast.Group   `json:",omitempty"`
	Request *forecast.Request `json:",omitempty"`
	// Windows, Fits and Predictions are the keys of the group's earlier stages.
	Windows, Fits, Predictions string `json:",omitempty"`

	Blend   *forecast.Blend `json:",omitempty"`
	Members []Estimates     `json:",omitempty"`

	Quantile *forecast.Quantile `json:",omitempty"`

	Cut *Cut `json:",omitempty"`

	Analysis string          `json:",omitempty"`
	Argument json.RawMessage `json:",omitempty"`

	Settings *Settings `json:",omitempty"`
	Model    int       `json:",omitempty"`
	Level    int       `json:",omitempty"`
	Detail   Detail    `json:",omitempty"`
	Focus    *int      `json:",omitempty"`
}

// Estimates are the keys of the fits and the predictions of a member of a blend.
type Estimates struct{ Fits, Predictions string }

// Run computes a task, or one block of it, from the results of its step's inputs, by their keys.
func (d *Dataset) Run(task Task, block int, inputs map[string][]byte) ([]byte, error) {
	if task.Stage == JudgeStage || task.Stage == TestStage {
		s, err := New(d, *task.Settings)
		if err != nil {
			return nil, err
		}
		plan := s.Plan(task.Detail)
		plan.Focus, plan.Recorded = task.Focus, []int{task.Model}
		if task.Stage == TestStage {
			return json.Marshal(plan.newResult(inputs).test(task.Model, task.Level))
		}
		return plan.newResult(inputs).judge(task.Model)
	}
	if cut := task.Cut; task.Stage == CutStage {
		return recordsOf(inputs, cut.From).Within(cut.Schedule.Block(block), cut.Every).Append(nil), nil
	}
	opened, err := d.open(*task.Position)
	if err != nil {
		return nil, err
	}
	g, book, fits := task.Group, opened.book, recordsOf(inputs, task.Fits)
	forecast.UseWindows(book, recordsOf(inputs, task.Windows))
	switch task.Stage {
	case RevalueStage:
		return forecast.Revalue(book, g.Schedule, g.Schedule.Block(block)).Append(nil), nil
	case FitStage:
		return eachRun(g.Schedule, block, func(span forecast.Span) forecast.Records { return g.Volatility.Fit(book, g.Schedule, span) }), nil
	case PredictStage:
		return eachRun(g.Schedule, block, func(span forecast.Span) forecast.Records { return g.Predict(book, span, fits) }), nil
	case RiskStage:
		return g.Risk(book, g.Schedule.Block(block), fits, recordsOf(inputs, task.Predictions), *task.Request).Append(nil), nil
	case BlendStage:
		var fits, predictions []forecast.Records
		for _, member := range task.Members {
			fits, predictions = append(fits, recordsOf(inputs, member.Fits)), append(predictions, recordsOf(inputs, member.Predictions))
		}
		return task.Blend.Risk(book, task.Blend.Members[0].Group.Schedule.Block(block), fits, predictions, *task.Request).Append(nil), nil
	case QuantileStage:
		return eachRun(task.Quantile.Schedule, block, func(span forecast.Span) forecast.Records { return task.Quantile.Run(book, span) }), nil
	case AnalysisStage:
		out, err := analyses[task.Analysis](book, task.Argument)
		if err != nil {
			return nil, err
		}
		return json.Marshal(out)
	}
	return nil, fmt.Errorf("unknown stage %q", task.Stage)
}

// eachRun starts every run of a block cold.
func eachRun(schedule forecast.Schedule, block int, run func(forecast.Span) forecast.Records) []byte {
	var packed []byte
	for _, span := range schedule.Runs(block) {
		packed = run(span).Append(packed)
	}
	return packed
}

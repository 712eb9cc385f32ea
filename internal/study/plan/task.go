package plan

import (
	"encoding/json"
	"fmt"

	"varlab/internal/base/figure"
	"varlab/internal/model/forecast"
	"varlab/internal/study/settings"
)

// A Stage is a kind of Task. docs/architecture.md says what each one computes.
type Stage string

// The stages. Dataset.Run runs all but the last two.
const (
	RevalueStage  Stage = "revalue"
	FitStage      Stage = "fit"
	PredictStage  Stage = "predict"
	RiskStage     Stage = "risk"
	BlendStage    Stage = "blend"
	QuantileStage Stage = "quantile"
	ResampleStage Stage = "resample"
	AnalysisStage Stage = "analysis"
	JudgeStage    Stage = "judge"
)

// Refits reports whether the stage would be quicker with more days between refits.
func (s Stage) Refits() bool { return s == FitStage || s == QuantileStage }

// Disposable reports whether the stage's results are large, and quick to make again from the fits.
func (s Stage) Disposable() bool {
	return s == RevalueStage || s == PredictStage || s == RiskStage || s == BlendStage
}

// A Task is all that a worker is told of a step, apart from the dataset. The Stage says which fields matter.
type Task struct {
	Stage    Stage
	Position *Position `json:",omitempty"`

	Group   *forecast.Group   `json:",omitempty"`
	Request *forecast.Request `json:",omitempty"`
	// Windows, Fits and Predictions are the keys of the group's earlier stages.
	Windows, Fits, Predictions string `json:",omitempty"`

	Blend   *forecast.Blend `json:",omitempty"`
	Members []Estimates     `json:",omitempty"`

	Quantile   *forecast.Quantile   `json:",omitempty"`
	Resampling *forecast.Resampling `json:",omitempty"`

	Analysis string          `json:",omitempty"`
	Argument json.RawMessage `json:",omitempty"`

	// Settings have the model to judge, at the index Model. Forecasts are the keys of its steps.
	Settings  *settings.Settings `json:",omitempty"`
	Model     int                `json:",omitempty"`
	Detail    Detail             `json:",omitempty"`
	Focus     *int               `json:",omitempty"`
	EveryDay  bool               `json:",omitempty"` // that of the Settings, whose JSON lacks it
	Forecasts []string           `json:",omitempty"`
}

// Estimates are the keys of the fits and the predictions of a member of a blend.
type Estimates struct{ Fits, Predictions string }

// inputs returns the keys of the results that the task reads, each once.
func (t Task) inputs() (inputs []string) {
	named := append([]string{t.Windows, t.Fits, t.Predictions}, t.Forecasts...)
	for _, member := range t.Members {
		named = append(named, member.Fits, member.Predictions)
	}
	seen := map[string]bool{"": true}
	for _, key := range named {
		if !seen[key] {
			seen[key], inputs = true, append(inputs, key)
		}
	}
	return inputs
}

// A Step is a piece of work whose result is kept under Key.
type Step struct {
	Key    string
	Task   Task
	Data   string // the Dataset.Key that it runs on
	Inputs []string
	Blocks int     // 0 if the step is one call
	Cost   float64 // estimated milliseconds
	// The estimated bytes of its result, and of what it needs on the way there beside its inputs.
	Size, Scratch int
}

// NewStep is the only place where a step gets its key: the hash of the data, and of the very task that is sent.
// A worker sees nothing else, so two steps with one key cannot have different results.
func (d *Dataset) NewStep(task Task, blocks int, cost float64) Step {
	return Step{Key: Hash(d.Key, task, blocks), Task: task, Data: d.Key, Inputs: task.inputs(), Blocks: blocks, Cost: cost}
}

// Results are those of steps, by their keys.
type Results map[string][]byte

// Records reads those under a key. It joins their blocks in place, since a copy would double a long run's memory.
func (r Results) Records(key string) forecast.Records {
	if key == "" {
		return forecast.Records{}
	}
	r[key] = forecast.Join(r[key])
	return forecast.Unpack(r[key])
}

// Run computes a task, or one block of it.
func (d *Dataset) Run(task Task, block int, inputs Results) ([]byte, error) {
	book, _, err := d.Open(*task.Position)
	if err != nil {
		return nil, err
	}
	g, fits := task.Group, inputs.Records(task.Fits)
	forecast.UseWindows(book, inputs.Records(task.Windows))
	switch task.Stage {
	case RevalueStage:
		return forecast.Revalue(book, g.Schedule, g.Schedule.Block(block)).Append(nil), nil
	case FitStage:
		if err := d.addFactors(&g.Volatility, book, *task.Position); err != nil {
			return nil, err
		}
		return eachRun(g.Schedule, block, func(span forecast.Span) forecast.Records { return g.Volatility.Fit(book, g.Schedule, span) }), nil
	case PredictStage:
		return eachRun(g.Schedule, block, func(span forecast.Span) forecast.Records { return g.Predict(book, span, fits) }), nil
	case RiskStage:
		return g.Risk(book, g.Schedule.Block(block), fits, inputs.Records(task.Predictions), *task.Request).Append(nil), nil
	case BlendStage:
		var fits, predictions []forecast.Records
		for _, member := range task.Members {
			fits, predictions = append(fits, inputs.Records(member.Fits)), append(predictions, inputs.Records(member.Predictions))
		}
		return task.Blend.Risk(book, task.Blend.Members[0].Group.Schedule.Block(block), fits, predictions, *task.Request).Append(nil), nil
	case QuantileStage:
		return eachRun(task.Quantile.Schedule, block, func(span forecast.Span) forecast.Records { return task.Quantile.Run(book, span) }), nil
	case ResampleStage:
		if err := d.addFactors(&task.Resampling.Volatility, book, *task.Position); err != nil {
			return nil, err
		}
		return figure.Bytes(task.Resampling.Run(book)), nil
	}
	return nil, fmt.Errorf("unknown stage %q", task.Stage)
}

// eachRun works through a block one run of days at a time, so that the optimiser starts afresh on each.
func eachRun(schedule forecast.Schedule, block int, run func(forecast.Span) forecast.Records) []byte {
	var packed []byte
	for _, span := range schedule.Runs(block) {
		packed = run(span).Append(packed)
	}
	return packed
}

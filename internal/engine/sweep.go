package engine

import (
	"varlab/internal/base/list"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view"
)

// readVariants returns the step that reads each combination of a sweep, if the view shows one.
// A series held alone keeps the dates that others lack, so each is read as in a run of its own.
func readVariants(s spec, asked settings.Settings) ([]settings.Variant, []step, error) {
	if v, _ := view.Find(*s.Question); v.Sweep == 0 {
		return nil, nil, nil
	}
	variants, err := asked.Variants()
	reading := func(v settings.Variant) step { return readStep(spec{Op: "read", Files: s.Files}, v.Settings.Request()) }
	return variants, list.Mapped(variants, reading), err
}

// sweepSteps returns the steps of the sweep that are not yet planned, with early answers between them.
func (j *job) sweepSteps(base *plan.Study, inputs map[string][]byte, planned map[string]bool) ([]step, error) {
	asked, _ := settings.Parse(j.Settings) // as they were given, since each combination has its own defaults
	variants, readings, err := readVariants(j.spec, asked)
	if len(variants) == 0 {
		return nil, err
	}
	datasets, decoded := make([]plan.Reading, len(variants)), map[string]plan.Reading{}
	for i, reading := range readings {
		found, known := decoded[reading.Key]
		if !known {
			if found.Data, found.Err = plan.Decode(inputs[reading.Key]); found.Err == nil {
				j.readings[found.Data.Key] = reading.Key
			}
		}
		datasets[i], decoded[reading.Key] = found, found
	}
	runs, err := base.Sweep(variants, datasets, j.view.Sweep)
	if err != nil {
		return nil, err
	}

	// Each early answer carries every outline, so there are only so many.
	const mostEarlyAnswers = 10
	var steps []step
	j.Sweep = list.Mapped(runs, report.NewOutline)
	for done, run := range runs {
		if j.view.Progressive && done > 0 && done%(1+len(variants)/mostEarlyAnswers) == 0 {
			steps = append(steps, j.answerStep(0, done))
		}
		fresh, _ := j.freshSteps(run.Steps(), planned)
		steps = append(steps, fresh...)
	}
	return steps, nil
}

func finishSweep(outlines []report.Outline, results map[string][]byte) (combinations []report.Combination, err error) {
	for _, outline := range outlines {
		combination, err := outline.Finish(results)
		if err != nil {
			return nil, err
		}
		combinations = append(combinations, combination)
	}
	return combinations, nil
}

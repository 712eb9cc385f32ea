package engine

import (
	"errors"

	"varlab/internal/base/notice"
	"varlab/internal/study"
)

// readVariants returns the step that reads each combination of a sweep, if the view shows one.
// A series held alone keeps the dates that others lack, so each is read as in a run of its own.
func readVariants(s spec, settings study.Settings) ([]study.Variant, []step, error) {
	if v, _ := findView(*s.Question); v.Sweep == 0 {
		return nil, nil, nil
	}
	variants, err := settings.Variants()
	readings := make([]step, len(variants))
	own := readStep("read", s.Files, settings)
	for i, variant := range variants {
		if readings[i] = own; readStep("read", s.Files, variant.Settings).Key != own.Key {
			readings[i] = readStep("read-variant", s.Files, variant.Settings)
		}
	}
	return variants, readings, err
}

// readVariant is read, except that a refusal is its result, so that the other combinations can run.
func readVariant(s spec, inputs [][]byte) (Reply, error) {
	reply, err := read(s, inputs)
	if problem, refused := errors.AsType[*notice.Problem](err); refused {
		reply.Kind = "bytes"
		reply.Body, err = study.EncodeRefusal(problem)
	}
	return reply, err
}

// sweepSteps returns the steps of the sweep that are not yet planned, with early answers between them.
func (j *job) sweepSteps(base *study.Study, inputs map[string][]byte, planned map[string]bool) ([]step, error) {
	settings, _ := study.Parse(j.Settings) // as they were given, since each combination has its own defaults
	variants, readings, err := readVariants(j.spec, settings)
	if len(variants) == 0 {
		return nil, err
	}
	datasets, decoded := make([]study.Reading, len(variants)), map[string]study.Reading{}
	for i, reading := range readings {
		found, known := decoded[reading.Key]
		if !known {
			if found.Data, found.Err = study.Decode(inputs[reading.Key]); found.Err == nil {
				j.readings[found.Data.Key] = reading.Key
			}
		}
		datasets[i], decoded[reading.Key] = found, found
	}
	sweep, err := base.Sweep(variants, datasets, j.view.Sweep)
	if err != nil {
		return nil, err
	}

	// Each early answer carries every outline, so there are only so many.
	const mostEarlyAnswers = 10
	var steps []step
	j.Sweep = sweep.Outlines
	for done, own := range sweep.Steps {
		if j.view.Progressive && done > 0 && done%(1+len(variants)/mostEarlyAnswers) == 0 {
			steps = append(steps, j.answerStep(0, done))
		}
		fresh, _ := j.freshSteps(own, planned)
		steps = append(steps, fresh...)
	}
	return steps, nil
}

func finishSweep(outlines []study.Outline, results map[string][]byte) (combinations []study.Combination, err error) {
	for _, outline := range outlines {
		combination, err := outline.Finish(results)
		if err != nil {
			return nil, err
		}
		combinations = append(combinations, combination)
	}
	return combinations, nil
}

package engine

import (
	"errors"
	"strings"
	"testing"

	"varlab/internal/base/notice"
	"varlab/internal/input/market"
	"varlab/internal/study/plan"
)

func TestWhatNoWorkerCouldHoldIsRefused(t *testing.T) {
	reading := func(megabytes, blocks int) error {
		j := job{base: &plan.Study{Data: &plan.Dataset{Data: &market.Data{Values: [][]float64{{1}}}}}, steps: []Step{
			{Key: "risk", Blocks: 100, stage: plan.RiskStage, size: megabytes * megabyte},
			{Inputs: []string{"risk"}, Blocks: blocks, stage: plan.JudgeStage},
		}}
		_, err := j.budget()
		return err
	}
	if err := errors.Join(reading(3000, 0), reading(5000, 100)); err != nil {
		t.Error(err)
	}
	if problem, ok := errors.AsType[*notice.Problem](reading(5000, 0)); !ok || problem.Code != "memory" || !strings.Contains(problem.Message, "about 5.") {
		t.Errorf("5 GB in one piece gave %v", problem)
	}
}

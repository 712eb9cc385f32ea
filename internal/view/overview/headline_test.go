package overview

import (
	"testing"

	"varlab/internal/chart"
	"varlab/internal/figure"
	"varlab/internal/section"
	"varlab/internal/study"
)

func TestRiskSentence(t *testing.T) {
	for _, c := range []struct {
		format          chart.Format
		horizon         int
		side            string
		level           float64
		valueAtRisk, es figure.Number
		want            string
	}{
		{chart.Money, 1, study.Loss, 0.99, 27800.2, 31900, "On 99 days in 100 you should lose no more than 27,800 in a day; on the other day, 31,900 on average."},
		{chart.Percent, 1, study.Loss, 0.975, 0.02, 0.03, "On 975 days in 1,000 you should lose no more than 2.00% in a day; on the other 25 days, 3.00% on average."},
		{chart.Money, 10, study.Gain, 0.95, 5, 6, "In 95 out of 100 periods of 10 days you should gain no more than 5.00; in the other 5, 6.00 on average."},
		{chart.Money, 1, study.Loss, 0.99, -5, -4, "On 99 days in 100 you should gain at least 5.00 in a day; on the other day you should gain 4.00 on average."},
		{chart.Money, 1, study.Loss, 0.99, -5, 2, "On 99 days in 100 you should gain at least 5.00 in a day; on the other day you should lose 2.00 on average."},
		{chart.Money, 2, study.Gain, 0.99, -5, -4, "In 99 out of 100 periods of 2 days you should lose at least 5.00; in the other one you should lose 4.00 on average."},
		{chart.Money, 1, study.Loss, 0.99, 5, figure.Undefined(), "On 99 days in 100 you should lose no more than 5.00 in a day; on the other day the loss has no finite average."},
	} {
		level := &study.LevelReport{Level: c.level, Side: c.side, Next: study.Next{VaR: c.valueAtRisk, ES: c.es}}
		if got := riskSentence(section.Unit{Format: c.format}, c.horizon, level); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

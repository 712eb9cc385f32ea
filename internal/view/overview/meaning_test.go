package overview

import (
	"testing"

	"varlab/internal/base/figure"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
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
		{chart.Money, 1, settings.Loss, 0.99, 27800.2, 31900, "If the model is right, on 99 of 100 days like the next you lose no more than 27,800; on the other one, 31,900 on average."},
		{chart.Percent, 1, settings.Loss, 0.975, 0.02, 0.03, "If the model is right, on 975 of 1,000 days like the next you lose no more than 2.00%; on the other 25 you lose 3.00% on average."},
		{chart.Money, 10, settings.Gain, 0.95, 5, 6, "If the model is right, in 95 of 100 periods of 10 days like the next you gain no more than 5.00; in the other 5 you gain 6.00 on average."},
		{chart.Money, 1, settings.Loss, 0.99, -5, -4, "If the model is right, on 99 of 100 days like the next you gain at least 5.00; on the other one you gain 4.00 on average."},
		{chart.Money, 1, settings.Loss, 0.99, -5, 2, "If the model is right, on 99 of 100 days like the next you gain at least 5.00; on the other one you lose 2.00 on average."},
		{chart.Money, 2, settings.Gain, 0.99, -5, -4, "If the model is right, in 99 of 100 periods of 2 days like the next you lose at least 5.00; in the other one you lose 4.00 on average."},
		{chart.Money, 1, settings.Loss, 0.99, 5, figure.Undefined(), "If the model is right, on 99 of 100 days like the next you lose no more than 5.00. There is no figure for the average loss on the other one."},
	} {
		level := &report.LevelReport{Level: c.level, Side: c.side, Next: report.Next{VaR: c.valueAtRisk, ES: c.es}}
		if got := riskSentence(section.Unit{Format: c.format}, "day", c.horizon, level); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

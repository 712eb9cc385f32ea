package view_test

import (
	"fmt"
	"strings"
	"testing"

	"varlab/internal/study/report"
)

func TestTheCommandAndTheCSVCarryTheIntervalsAskedFor(t *testing.T) {
	file, settings := prices(130, "A"), `{"window":120,"levels":[0.99],"interval":0.8,"models":["constant/normal","constant/empirical"]}`
	want := answer[report.Report](t, file, settings, `{"view":"report"}`).Models[0].Levels[0].Next.ESInterval.High
	for view, texts := range map[string][]string{
		"summary": {"80% intervals", fmt.Sprintf("%.2f%%", 100*want), "too few to set an upper limit"},
		"csv":     {"Variance-covariance ES 99% high", fmt.Sprint(float64(want))},
	} {
		question := fmt.Sprintf(`{"view":%q}`, view)
		asked := answer[struct{ Text string }](t, file, settings, question).Text
		unasked := answer[struct{ Text string }](t, file, strings.Replace(settings, `"interval":0.8,`, "", 1), question).Text
		for _, text := range texts {
			if !strings.Contains(asked, text) || strings.Contains(unasked, text) {
				t.Errorf("the %s should say %q when asked, and only then:\n%s", view, text, asked)
			}
		}
	}
}

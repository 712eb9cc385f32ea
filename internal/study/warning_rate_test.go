package study

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"varlab/internal/input/market"
)

var seriesFiles = flag.String("series", "", "files of daily prices or returns, joined by commas, on which to measure the rate of warnings")

// TestOrdinaryDataRaisesFewWarnings checks the default models' forecasts for each series
// alone: on a sample that ships, or with -series on other files. It takes every tenth day.
// A constant volatility is too low whenever markets turn rough, so that warning does not count against it.
func TestOrdinaryDataRaisesFewWarnings(t *testing.T) {
	paths, windows, stride := []string{"../../web/samples/nyse.csv"}, []int{500}, 10
	if *seriesFiles != "" {
		paths, windows, stride = strings.Split(*seriesFiles, ","), []int{250, 500, 1000}, 1
	}
	for _, window := range windows {
		warned, slow, checked := map[string]int{}, map[string]int{}, map[string]int{}
		for _, path := range paths {
			file := market.File{Name: filepath.Base(path), Data: must(os.ReadFile(path))}
			whole := must(open(file, `{}`))
			for _, name := range whole.Book.Names {
				if whole.Book.Days() <= window {
					continue
				}
				r := run(t, file, fmt.Sprintf(`{"window":%d,"refit":%d,"levels":[0.99],"portfolio":{"weights":{%q:1}}}`, window, stride, name), 0)
				for _, model := range r.Report.Models {
					for period := 0; period < len(r.Periods); period += 10 {
						checked[model.Label]++
						switch warnings := r.Warnings(model.Index, 0, period); {
						case len(warnings) == 1 && warnings[0].Code == "too-low" && strings.HasPrefix(model.Model, "constant/"):
							slow[model.Label]++
						case len(warnings) > 0:
							warned[model.Label]++
						}
					}
				}
			}
		}
		for label, days := range checked {
			rate := float64(warned[label]) / float64(days)
			if t.Logf("window %d, %s: %.2f%% of %d days", window, label, 100*float64(warned[label]+slow[label])/float64(days), days); rate >= 0.01 {
				t.Error("that is 1% or more")
			}
		}
	}
}

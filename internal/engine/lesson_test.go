package engine_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/teaching/exercise"
)

func TestExercisesOnDataFollowTheReport(t *testing.T) {
	sample, err := os.ReadFile("../../web/samples/swx.csv")
	if err != nil {
		t.Fatal(err)
	}
	files := []market.File{{Name: "swx.csv", Data: sample}}
	const settings = `{"to":"2002-06-30","window":250,"horizon":4,"levels":[0.99,0.9],"side":"%s","models":["constant/normal","constant/empirical"]}`
	var report struct {
		Models []struct {
			Levels []struct {
				Next       struct{ VaR, ES float64 }
				Violations float64
			}
		}
	}
	body, err := enginetest.Ask(files, fmt.Sprintf(settings, "both"), `{"view":"report"}`)
	if err != nil || json.Unmarshal(body, &report) != nil {
		t.Fatal(err)
	}
	ask := func(asked string, given float64) (key exercise.Key, err error) {
		body, err := enginetest.Ask(files, fmt.Sprintf(settings, "loss"), fmt.Sprintf(`{"view":"exercise","exercise":%s,"given":[%g]}`, asked, given))
		if err == nil {
			err = json.Unmarshal(body, &key)
		}
		return key, err
	}
	levels := report.Models[1].Levels
	right := levels[1].Next.VaR
	for want, given := range map[string]float64{
		"": right, "wrong tail": -levels[3].Next.VaR, "no √h": right / 2, "h for √h": 2 * right,
		"ES for VaR": levels[1].Next.ES, "percent for fraction": 100 * right,
	} {
		key, err := ask(`{"figure":"var","model":2,"level":0.9}`, given)
		if err != nil || math.Abs(*key.Value-right) > 1e-12 || key.Mark.Mistake != want || key.Mark.Right != (want == "") {
			t.Errorf("%g: got %+v and %v, want %q", given, key.Mark, err, want)
		}
	}
	if key, err := ask(`{"figure":"violations","model":2,"level":0.9}`, levels[1].Violations+0.05); err != nil || *key.Value != levels[1].Violations || key.Mark.Right {
		t.Errorf("a count: %+v, %v", key, err)
	}
	for asked, want := range map[string]string{`{"figure":"var","model":3}`: "has 2 models", `{"figure":"stressLoss"}`: "not defined", `{"figure":"benefit","level":0.95}`: "not one of"} {
		if _, err := ask(asked, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", asked, err, want)
		}
	}
}

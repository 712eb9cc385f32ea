package engine_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"varlab/internal/base/notice"
	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
)

func twoShares() market.File {
	text := "Date,ASH,BP.L\n"
	for day := range 120 {
		date := time.Date(2024, 1, 1+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		wander := func(pace float64) float64 {
			return 1 + 0.05*math.Sin(float64(day)/pace) + 0.002*math.Sin(float64(day*day)*pace)
		}
		text += fmt.Sprintf("%s,%.3f,%.2f\n", date, 50*wander(9), 450*wander(14))
	}
	return market.File{Name: "prices.csv", Data: []byte(text)}
}

func reportWithList(list, settings string) (string, error) {
	files := []market.File{twoShares()}
	if list != "" {
		files = append([]market.File{{Name: "list.csv", Data: []byte(list)}}, files...)
	}
	answer, err := enginetest.Ask(files, settings, `{"view":"report"}`)
	return string(answer), err
}

const oneModel = `"models": ["constant/normal"], "window": 60`

func TestResolvedSettingsHoldTheList(t *testing.T) {
	const sameCurrency = `"confirmed": {"currency": ["ASH", "BP.L"]}`
	for _, c := range []struct{ list, settings, want string }{
		{"Name,Qty,Price,Currency\nbp,100,450,GBX", `"input": {}`, `"scale":{"BP.L":0.01}`},
		{"ash 1.200\nGONE 5", `"input": {"match": {"GONE": "", "OLD": ""}, "files": {"list.csv": {"decimal": "comma"}}}`, "risk of GONE, as"},
		{"ASH 60%\nBP 40%", `"portfolio": {"value": 5000}, "input": {` + sameCurrency + `}`, `"weights":{"ASH":0.6,"BP.L":0.4},"value":5000`},
		{"Account,Name,Weight\nA,ASH,0.3\nB,ASH,0.7", `"portfolio": {"value": 3000}`, `"type":"asset","value":2100`},
		{"Name,Value\nASH,700\nCash,300", `"sweep": [{"window": [40, 50]}]`, `"amount":300`},
	} {
		first, err := reportWithList(c.list, "{"+oneModel+","+c.settings+"}")
		var report struct{ Settings json.RawMessage }
		if err != nil || json.Unmarshal([]byte(first), &report) != nil || !strings.Contains(first, c.want) {
			t.Errorf("%q: %v, or no %s in %.600s", c.list, err, c.want, first)
			continue
		}
		for _, list := range []string{c.list, ""} {
			if again, err := reportWithList(list, string(report.Settings)); again != first {
				t.Errorf("%q: the resolved settings give another Report with the list %q (%v)", c.list, list, err)
			}
		}
	}
}

func TestStatedHoldingsGoBeforeAList(t *testing.T) {
	report, err := reportWithList("ASH 100", `{`+oneModel+`, "portfolio": {"shares": {"ASH": 7}}}`)
	if err != nil || !strings.Contains(report, `"shares":{"ASH":7}`) || !strings.Contains(report, "and not those in list.csv") {
		t.Errorf("%v %.600s", err, report)
	}
}

func TestAListStopsTheRunWithItsQuestion(t *testing.T) {
	for _, c := range []struct{ list, settings, code, setting string }{
		{"ASH 100\nGONE 5", ``, "unmatched", "input.match"},
		{"GONE 5", ``, "unmatched", "input.match"},
		{"ASH 1.200", ``, "decimal", "input.files.list.csv.decimal"},
		{"ASH 100", `, "portfolio": {"value": 5000}`, "portfolio", "portfolio"},
	} {
		_, err := reportWithList(c.list, "{"+oneModel+c.settings+"}")
		if problem, ok := errors.AsType[*notice.Problem](err); !ok || problem.Code != c.code || problem.Setting != c.setting || problem.Choices == nil {
			t.Errorf("%q: got %#v", c.list, err)
		}
	}
}

func TestPricesAloneTakeNoStepForLists(t *testing.T) {
	other := twoShares()
	other.Name = "more.csv"
	runner := enginetest.NewRunner([]market.File{twoShares(), other})
	if reply := runner.Ask("{}", `{"view":"listing"}`); string(reply.Body) != "{}" {
		t.Fatalf("got %s", reply.Body)
	}
	for _, step := range runner.Done {
		if strings.Contains(step.Spec, `"op":"lists"`) {
			t.Error("the files were searched for lists")
		}
	}
}

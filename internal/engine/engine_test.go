package engine_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"varlab/internal/base/notice"
	"varlab/internal/engine"
	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
)

func TestBadSettingsAreRefusedByName(t *testing.T) {
	files := csv(pricesOf(garchReturns(1, 2, 150)))
	for settings, want := range map[string]string{
		`[]`:                                              "use an object",
		`{"version":2,"novel":1}`:                         "version",
		`{"Window":50}`:                                   `no setting "Window"`,
		`{"input":{"colums":["A"]}}`:                      `"input.colums"`,
		`{"window":50.5}`:                                 "window has the value 50.5; use a whole number",
		`{"window":0}`:                                    "window has the value 0",
		`{"window":151}`:                                  "at most 150",
		`{"levels":[0.01]}`:                               "the level is 0.99",
		`{"levels":[99]}`:                                 "levels has the value 99",
		`{"levels":[0.9,0.9]}`:                            "twice",
		`{"levels":[]}`:                                   "levels has 0 entries",
		`{"horizon":251}`:                                 "from 1 to 250",
		`{"from":"2001-02-30"}`:                           "ISO date",
		`{"to":"1.1.2025"}`:                               "1.1.2025",
		`{"from":"2001-03-01","to":"2001-02-01"}`:         "Swap them",
		`{"side":"left"}`:                                 `"loss" or "gain" or "both"`,
		`{"models":["garhc/t"]}`:                          `"garhc/t"`,
		`{"models":[7]}`:                                  "7 is neither",
		`{"models":["garch/t"]}`:                          "at least 100 days",
		`{"models":["constant/gpd"]}`:                     "at least 100 days",
		`{"models":["given"]}`:                            "needs the option var",
		`{"stress":{"shocks":{"Z":1}}}`:                   "Z",
		`{"portfolio":{"weights":{"A":null}}}`:            "portfolio.weights.A",
		`{"portfolio":{"weights":{"Z":1}}}`:               "Z",
		`{"models":[{"model":"ewma/normal","nu":4}]}`:     `no option "nu"`,
		`{"models":[{"model":"garch/t","p":6}]}`:          "from 1 to 5",
		`{"models":[{"model":"ewma/t","mean":{"ar":9}}]}`: "mean",
		`{"models":[{"model":"ewma/t","window":76}]}`:     "longer than the run's window",
		`{"models":[{"model":"ewma/montecarlo","paths":1000001}]}`:               "1000000",
		`{"models":[{"model":"ewma/gpd","tail":0.2,"threshold":1}]}`:             "only one of",
		`{"levels":[0.9],"models":[{"model":"given","var":{"0.99":"B"}}]}`:       "no VaR column for the level 0.9",
		`{"models":[` + strings.Repeat(`"ewma/t",`, 200) + `"constant/normal"]}`: "the limit is 1 to 200",
	} {
		_, err := askReport(files, settings)
		if problem, ok := errors.AsType[*notice.Problem](err); !ok || !strings.Contains(problem.Message, want) {
			t.Errorf("%.60s: got %v, want a problem that says %q", settings, err, want)
		}
	}
}

func TestRunsBeyondALimitAreRefusedBeforeAnyWork(t *testing.T) {
	names := make([]string, 101)
	for i := range names {
		names[i] = fmt.Sprint("Fund", i)
	}
	files := csv(pricesOf(garchReturns(1, len(names), 1500)), names...)
	for model, want := range map[string]string{
		`"sumdiff/normal"`:                           "at most 100 assets",
		`{"model":"dcc/montecarlo","paths":1000000}`: "hours",
	} {
		_, err := askReport(files, `{"horizon":10,"overlap":true,"scaling":"simulate","models":[`+model+`]}`)
		if !isProblem(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a problem that says %q", model, err, want)
		}
	}
}

func TestAPanicBecomesAFault(t *testing.T) {
	reply := new(engine.Engine).Call(engine.Call{Spec: []byte(`{"op":"task"}`), Block: -1})
	if reply.Kind != "fault" || !strings.Contains(string(reply.Body), "fault of its own") {
		t.Errorf("reply = %s %s", reply.Kind, reply.Body)
	}
}

// planOf returns the plan of the overview, without running it.
func planOf(t *testing.T, files []market.File, settings object) engine.Plan {
	t.Helper()
	return planOfView(t, files, settings, "overview")
}

func planOfView(t *testing.T, files []market.File, settings object, view string) engine.Plan {
	t.Helper()
	data, err := market.Read(files, market.Request{})
	if err != nil {
		t.Fatal(err)
	}
	packed, _ := plan.Encode(data, nil)
	reply := new(engine.Engine).Call(engine.Call{Spec: fmt.Appendf(nil, `{"op":"plan","settings":%s,"question":{"view":%q}}`, jsonOf(t, settings), view), Data: packed})
	var p engine.Plan
	if err := json.Unmarshal(reply.Body, &p); err != nil || reply.Kind != "plan" {
		t.Fatalf("%s: %s", reply.Kind, reply.Body)
	}
	return p
}

func TestTheModelOnShowIsAnsweredFirst(t *testing.T) {
	files := csv(pricesOf(garchReturns(1, 1, 3000)))
	for first, want := range map[string]string{"": "constant", "1": "garch", "7": "constant"} {
		r := enginetest.NewRunner(files)
		r.Ask(`{"refit":500,"models":["constant/normal","garch/t"]}`, `{"view":"overview","lastOnShow":"`+first+`"}`)
		isTask := func(s engine.Step) bool { return strings.Contains(s.Spec, `"op":"task"`) }
		task := r.Done[slices.IndexFunc(r.Done, isTask)]
		if !strings.Contains(task.Spec, `"Name":"`+want+`"`) {
			t.Errorf("with first %q the run begins with %s", first, task.Spec)
		}
	}
}

// stages counts a plan's steps by stage, leaving out those that another plan has too.
func stages(t *testing.T, p, cached engine.Plan) map[string]int {
	t.Helper()
	known, counts := map[string]bool{"": true}, map[string]int{}
	for _, s := range cached.Steps {
		known[s.Key] = true
	}
	for _, s := range p.Steps {
		var inner struct{ Task *plan.Task }
		if err := json.Unmarshal([]byte(s.Spec), &inner); err != nil {
			t.Fatal(err)
		}
		if !known[s.Key] && inner.Task != nil {
			counts[string(inner.Task.Stage)]++
		}
	}
	return counts
}

func TestAChangeRedoesOnlyWhatItAffects(t *testing.T) {
	files := csv(pricesOf(garchReturns(1, 2, 1500)))
	base := object{"models": []string{"garch/normal", "garch/empirical", "garch/bootstrap", "garch/gpd"}}
	before := planOf(t, files, base)
	everything := map[string]int{"fit": 1, "predict": 1, "risk": 1, "judge": 4}
	if got := stages(t, before, engine.Plan{}); !maps.Equal(got, everything) {
		t.Errorf("four cells of one fit take the steps %v", got)
	}
	for key, change := range map[string]struct {
		value any
		want  map[string]int
	}{
		"levels":    {[]float64{0.975}, map[string]int{"risk": 1, "judge": 4}},
		"horizon":   {10, map[string]int{"risk": 1, "judge": 8}}, // and the one-day trials that choose among them
		"portfolio": {object{"value": 2e6}, map[string]int{"judge": 4}},
		"testSize":  {0.01, map[string]int{"judge": 4}},
		"side":      {"both", map[string]int{"predict": 1, "risk": 2, "judge": 8}}, // one level in full, and trials of all four
		"window":    {400, everything},
	} {
		settings := maps.Clone(base)
		settings[key] = change.value
		if got := stages(t, planOf(t, files, settings), before); !maps.Equal(got, change.want) {
			t.Errorf("a new %s redoes %v, want %v", key, got, change.want)
		}
	}
}

func TestQuickModelsAreShownFirst(t *testing.T) {
	p := planOf(t, csv(pricesOf(garchReturns(1, 1, 5000))), object{"models": []string{"aparch/skewt", "ewma/normal"}})
	if len(p.Steps) != 10 || !p.Steps[4].Partial || !strings.Contains(p.Steps[1].Spec, "ewma") {
		t.Errorf("steps = %v", p.Steps)
	}
}

func TestTheHeadlineIsShownBeforeAnyOtherModelRuns(t *testing.T) {
	steps := planOf(t, csv(pricesOf(garchReturns(1, 1, 1000))), object{}).Steps
	shown := slices.IndexFunc(steps, func(s engine.Step) bool { return s.Partial })
	judged := stages(t, engine.Plan{Steps: steps[:shown]}, engine.Plan{})
	if judged["blend"] != 1 || judged["judge"] != 1 || judged["risk"] != 0 {
		t.Errorf("the first answer waits for %v", judged)
	}
}

func TestALongJobSaysSoAndOffersALongerRefit(t *testing.T) {
	files := csv(pricesOf(garchReturns(1, 25, 2500)))
	slow := planOf(t, files, object{"models": []string{"sumdiff/normal"}}).Warning
	if slow == nil || slow.Refit < 5 || !strings.Contains(slow.Message, "Refitting every") {
		t.Errorf("warning = %+v", slow)
	}
	if quick := planOf(t, files, object{}).Warning; quick != nil {
		t.Errorf("the default models warn: %+v", quick)
	}
}

func ExampleAsk() {
	prices := market.File{Name: "prices.csv", Data: []byte("Close\n100\n98\n99\n95\n97\n96\n")}
	answer, _ := enginetest.Ask([]market.File{prices},
		`{"returns": "change", "window": 5, "levels": [0.75], "models": ["constant/empirical"]}`, `{"view": "report"}`)
	var report report.Report
	_ = json.Unmarshal(answer, &report)
	next := report.Models[0].Levels[0].Next
	fmt.Printf("VaR %.2f, ES %.2f\n", next.VaR, next.ES)
	// Output: VaR 2.00, ES 3.60
}

func TestResolvingIsIdempotentForEveryModel(t *testing.T) {
	files := csv(pricesOf(garchReturns(1, 2, 300)))
	resolve := func(settings string) string {
		body, err := enginetest.Ask(files, settings, `{"view":"resolved"}`)
		return jsonOf(t, decodeReport(t, body, err).Settings)
	}
	models := append(everyCell(), object{"model": "ewma/gpd", "exceedances": 20})
	once := resolve(jsonOf(t, object{"models": models}))
	if twice := resolve(once); twice != once {
		t.Errorf("resolved settings resolve to others:\n%s\n%s", once, twice)
	}
}

package exercise

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Quantiles from printed tables.
const (
	z99, z995 = 2.3263, 2.5758
	es99      = 2.6652
	t99of5    = 3.3649
)

func markOf(t *testing.T, e Exercise, problem string, given ...float64) Mark {
	t.Helper()
	key, err := e.OfProblem([]byte(problem))
	if err != nil {
		t.Fatal(err)
	}
	key.Judge(given)
	return *key.Mark
}

func TestAnswersByHand(t *testing.T) {
	const (
		tenDays = `{"levels":[0.99],"horizon":10,"positions":[{"value":1e6,"volatility":0.02}]}`
		student = `{"levels":[0.99],"distribution":"t","nu":5,"positions":[{"value":1e6,"volatility":0.02}]}`
		yearly  = `{"levels":[0.99],"per":"year","horizon":63,"positions":[{"value":1e6,"volatility":0.2,"mean":0.1}]}`
		pair    = `{"levels":[0.99,0.95],"correlation":0.5,"positions":[{"value":3e6,"volatility":0.01},{"value":4e6,"volatility":0.01}]}`
		loan    = `{"outcomes":[{"loss":100,"probability":0.04},{"loss":0,"probability":0.96}]}`
		loans   = `{"levels":[0.95],"positions":[` + loan + `,` + loan + `]}`
	)
	root := math.Sqrt(10)
	for _, c := range []struct {
		figure, problem string
		given           float64
		want            string
	}{
		{"var", tenDays, 2e4 * 2.33 * root, "right"},
		{"var", tenDays, 2e4 * z99 * root * 1.011, ""},
		{"var", tenDays, -2e4 * z99 * root, "wrong tail"},
		{"var", tenDays, 2e4 * z995 * root, "two tails"},
		{"var", tenDays, 2e4 * z99, "no √h"},
		{"var", tenDays, 2e4 * z99 * 10, "h for √h"},
		{"var", tenDays, 2e4 * es99 * root, "ES for VaR"},
		{"es", tenDays, 2e4 * z99 * root, "VaR for ES"},
		{"var", tenDays, 2e6 * z99 * root, "percent for fraction"},
		{"var", student, 2e4 * t99of5 * math.Sqrt(0.6), "right"},
		{"var", student, 2e4 * t99of5, "unscaled t"},
		{"var", student, 2e4 * z99, "normal for t"},
		{"var", yearly, 1e5*z99 - 25e3, "right"},
		{"var", yearly, 1e5*z99 + 25e3, "wrong tail"},
		{"var", yearly, 25e3 - 1e5*z99, "wrong sign"},
		{"var", yearly, 1e5 * z99, "no mean"},
		{"var", yearly, 2e5*z99 - 1e5, "yearly volatility"},
		{"var", yearly, 5e4*z99 - 25e3, "h for √h"},
		{"var", pair, 1e4 * math.Sqrt(37) * z99, "right"},
		{"var", pair, 7e4 * z99, "no diversification"},
		{"var", pair, 5e4 * z99, "no correlation"},
		{"var", pair, 1e4 * math.Sqrt(37) * 1.645, "another level"},
		{"componentVar", pair, 1e4 * 15 / math.Sqrt(37) * z99, "right"},
		{"var", loans, 100, "right"},
		{"var", loans, 0, "no diversification"},
		{"standAloneVar", loans, 0, "right"},
		{"standAloneVar", loans, 0.001, ""},
		{"expected", `{"levels":[0.99],"days":250,"violations":6}`, 2.5, "right"},
		{"zone", `{"levels":[0.99],"days":250,"violations":5}`, 1, "right"},
		{"zone", `{"levels":[0.99],"days":250,"violations":4}`, 1, ""},
	} {
		mark := markOf(t, Exercise{Figure: c.figure}, c.problem, c.given)
		if mark.Right {
			mark.Mistake = "right"
		}
		if mark.Mistake != c.want || mark.Feedback == "" {
			t.Errorf("%s = %g in %s: got %+v, want %q", c.figure, c.given, c.problem, mark, c.want)
		}
	}
}

func TestAMistakeWithinTheToleranceIsRight(t *testing.T) {
	key, err := (&Exercise{Figure: "var", Tolerance: new(0.2)}).OfProblem([]byte(`{"levels":[0.99],"positions":[{"value":1,"volatility":0.01}]}`))
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range key.Mistakes {
		if m.Name == "ES for VaR" || m.Name == "two tails" {
			t.Errorf("%s is listed, though it would be marked right", m.Name)
		}
	}
}

const problem = `"problem":{"levels":[0.99],"positions":[{"value":100,"volatility":0.02}]}`

func TestSeeds(t *testing.T) {
	step := `{"text":"{value} at {volatility}, {level}, {other}",` + problem + `,"vary":{"volatility":{"from":0.01,"to":0.014,"step":0.001}}}`
	draw := func(seed string) string {
		steps, err := Prepare([]byte(`{"steps":[`+step+`,`+step+`]}`), seed)
		if err != nil {
			t.Fatal(err)
		}
		if steps[0].Text != steps[1].Text {
			t.Errorf("seed %q gives two steps %q and %q", seed, steps[0].Text, steps[1].Text)
		}
		return steps[0].Text + " " + fmt.Sprint(steps[0].Numbers()[1].Value)
	}
	if got := draw(" "); got != "100 at 2%, 99%, {other} 0.02" {
		t.Errorf("without a seed: %q", got)
	}
	if draw(" Ab12 ") != draw("ab12") {
		t.Error("case or spaces change the numbers")
	}
	seen := map[string]bool{}
	for seed := range 40 {
		seen[draw(fmt.Sprint(seed))] = true
	}
	if len(seen) != 5 || !seen["100 at 1%, 99%, {other} 0.01"] || !seen["100 at 1.4%, 99%, {other} 0.014"] {
		t.Errorf("the seeds gave %v", seen)
	}
}

func TestSettingsReplaceTheLessons(t *testing.T) {
	steps, err := Prepare([]byte(`{"settings":{"window":250,"refit":5},"steps":[{"text":"a","settings":{"refit":null,"horizon":2}},{"text":"b"}]}`), "")
	if err != nil {
		t.Fatal(err)
	}
	if got := string(marshal(steps[0].Settings)) + string(marshal(steps[1].Settings)); got != `{"horizon":2,"window":250}{"refit":5,"window":250}` {
		t.Error(got)
	}
}

func TestMistakesInALessonAreNamed(t *testing.T) {
	const asks = `"text":"{value} {violations}","question":"q",`
	for step, want := range map[string]string{
		`"text":" "`:                        "needs a text",
		`"text":"a","txet":1`:               `"txet"`,
		`"text":"a","afterAnswer":true`:     "needs a question",
		`"text":"a","settings":{"windw":1}`: `"windw"`,
		asks + `"exercise":{}`:              "two or more options",
		asks + `"exercise":{"options":[{"text":"a"},{"text":"b"}]}`:     "marked as right",
		asks + `"exercise":{"figure":"var","tolerance":1}`:              "0.01 is 1%",
		asks + `"exercise":{"figure":"zone","pick":"lowest"}`:           "can pick",
		asks + problem + `,"exercise":{"figure":"zone"}`:                "Choose from: var, es,",
		asks + problem + `,"exercise":{"figure":"var","level":0.9}`:     "90%, which is not",
		asks + problem + `,"vary":{"nu":{"from":3,"to":5,"step":1}}`:    "It states value, volatility",
		asks + problem + `,"vary":{"value":{"from":3,"to":5,"step":0}}`: "must rise",

		asks + problem + `,"exercise":{"figure":"componentVar","position":2}`:                          "has 1 position",
		asks + problem + `,"vary":{"level":{"from":0.9,"to":0.99,"step":0.01}}`:                        "Write {level}",
		asks + `"problem":{"days":9,"violations":1},"vary":{"violations":{"from":1,"to":10,"step":1}}`: "cannot be 10",
	} {
		_, err := Prepare([]byte(`{"steps":[{"text":"fine"},{`+step+`}]}`), "")
		if err == nil || !strings.HasPrefix(err.Error(), "Step 2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", step, err, want)
		}
	}
}

func TestBuiltInLessonsAreShortAndAsk(t *testing.T) {
	paths, _ := filepath.Glob("../../../web/lessons/*.json")
	if len(paths) == 0 {
		t.Fatal("no lessons")
	}
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		steps, err := Prepare(text, "7")
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
		for i, s := range steps {
			sentences := strings.Count(s.Text+" ", ". ")
			if sentences < 2 || sentences > 3 || s.Question == "" || s.Answer == "" || strings.Contains(s.Text+s.Question+s.Answer, "{") {
				t.Errorf("%s, step %d: %d sentences in %+v", path, i+1, sentences, s)
			}
		}
	}
}

func TestAnAnswerMayBeRoundedAsAStudentWould(t *testing.T) {
	const count, risk = `{"levels":[0.99],"days":4547,"violations":9}`, `{"levels":[0.99],"positions":[{"value":1e7,"volatility":0.02}]}`
	for _, c := range []struct {
		figure, problem string
		right, wrong    []float64
	}{
		{"expected", count, []float64{45, 45.47, 46}, []float64{44, 47}},
		{"expected", `{"levels":[0.99],"days":125,"violations":1}`, []float64{1, 1.25}, []float64{2}},
		{"var", risk, []float64{470_000}, []float64{460_000, 500_000}},
	} {
		for _, given := range slices.Concat(c.right, c.wrong) {
			if got := markOf(t, Exercise{Figure: c.figure}, c.problem, given).Right; got != slices.Contains(c.right, given) {
				t.Errorf("%g for %s is marked %t", given, c.problem, got)
			}
		}
	}
	if markOf(t, Exercise{Figure: "expected", Tolerance: new(0.001)}, count, 45).Right {
		t.Error("the lecturer's own tolerance was widened")
	}
}

func TestEverySeedGetsPossibleNumbers(t *testing.T) {
	const lesson = `{"steps":[{"text":"{violations} in {days}","problem":{"days":500,"violations":10},
		"vary":{"days":{"from":20,"to":600,"step":20},"violations":{"from":5,"to":300,"step":5}}}]}`
	texts := map[string]bool{}
	for seed := range 40 {
		steps, err := Prepare([]byte(lesson), fmt.Sprint("s", seed))
		if err != nil {
			t.Fatal(err)
		}
		days, violations := steps[0].Problem["days"].(float64), steps[0].Problem["violations"].(float64)
		if texts[steps[0].Text] = true; violations > days || steps[0].Text != fmt.Sprint(violations, " in ", days) {
			t.Errorf("%q has %g in %g", steps[0].Text, violations, days)
		}
	}
	if len(texts) < 35 {
		t.Errorf("40 seeds got only %d different problems", len(texts))
	}
}

func TestAProblemGivesEveryFigureOfItsKind(t *testing.T) {
	for kind, problem := range map[source]string{
		"volatilities": `{"positions": [{"value": 100, "volatility": 0.02}]}`,
		"outcomes":     `{"positions": [{"outcomes": [{"loss": 1, "probability": 1}]}]}`,
		"count":        `{"days": 250, "violations": 5}`,
	} {
		for _, f := range figuresFrom(kind) {
			if _, err := (&Exercise{Figure: f.Name}).OfProblem([]byte(problem)); err != nil {
				t.Errorf("%s of %s: %v", f.Name, kind, err)
			}
		}
	}
}

package chart

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"varlab/internal/base/figure"
)

var (
	about  = About{"id", "Title", "Description."}
	dates  = []string{"2020-01-01", "2020-01-02", "2020-01-03"}
	values = []float64{1, math.NaN(), 3}
	marked = []bool{false, false, true}
	loss   = Axis{"Loss", Percent}
)

func optionText(t *testing.T, c *Chart) string {
	t.Helper()
	if _, err := json.Marshal(c.Draw()); err != nil {
		t.Fatal(err)
	}
	text, _ := json.Marshal(c.Draw().Option)
	return string(text)
}

func TestUsersTextStaysOutOfTheOption(t *testing.T) {
	const name = "__f__alert(1)__f__"
	names := []string{name, name, name}
	for _, c := range []*Chart{
		Days(about, dates, loss).Line(name, values, Ink, Hidden).Marks(name, values, marked, Bad).
			Band(name, values, values, Bad).Shade(name, marked, Warn).Stack(name, values, Model(2)).Level(name, 1, Ink),
		Days(about, dates, loss).Strip(name, values, marked, Model(0)),
		XY(about, Axis{name, Number}, values, loss).Histogram(name, values, Muted).
			Over(name, values).Points(name, values, Ink).Upright(name, 1, Ink),
		Categories(about, name, names, loss).Bars(name, values, Accent),
		HeatMap(about, name, names, [][]float64{values, values, values}),
	} {
		if option := optionText(t, c); strings.Contains(option, "alert") {
			t.Errorf("a name is in the option: %s", option)
		}
		if last := c.drawing.Data[len(c.drawing.Data)-1]; last.Name != name {
			t.Errorf("the last column is named %q", last.Name)
		}
	}
}

func TestSeriesReferToTheirColumns(t *testing.T) {
	c := XY(about, loss, values, loss).Line("a", values, Ink).Over("x", values).Band("b", values, values, Ink)
	option := optionText(t, c)
	for _, want := range []string{`"encode":{"x":0,"y":1}`, `"encode":{"x":2,"y":[3,4]}`} {
		if !strings.Contains(option, want) {
			t.Errorf("no %s in %s", want, option)
		}
	}
}

func TestMarksAreKeptAndEmptyElsewhere(t *testing.T) {
	marks := Days(about, dates, loss).Marks("Violation", values, marked, Bad).drawing.Data[1]
	got := marks.Values.(figure.Column).Values
	if !marks.Keep || slices.IndexFunc(got, func(x float64) bool { return !math.IsNaN(x) }) != 2 || got[2] != 3 {
		t.Errorf("got %+v", marks)
	}
}

func TestDaysWithoutDatesAreNumbered(t *testing.T) {
	dated, numbered := Days(about, dates, loss), Days(about, []string{"1", "2"}, loss)
	if got := dated.plot.XAxisList[0].Type + " " + numbered.plot.XAxisList[0].Type; got != "time value" {
		t.Errorf("the axes are %s", got)
	}
}

func TestAnUndefinedReferenceLineIsLeftOut(t *testing.T) {
	if option := optionText(t, XY(about, loss, values, loss).Upright("ES", math.NaN(), Ink)); strings.Contains(option, "markLine") {
		t.Errorf("got %s", option)
	}
}

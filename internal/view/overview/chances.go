package overview

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// chancesOf returns a model's chances on the side on show.
func (f focus) chancesOf(m *report.ModelReport) []report.Chance {
	if f.index >= len(f.Settings.Levels) {
		return m.GainChances
	}
	return m.Chances
}

func (f focus) chanceSentence(c report.Chance) string {
	doing := map[string]string{settings.Loss: "losing", settings.Gain: "gaining"}
	event := doing[f.level.Side] + " more than "
	if c.Loss < 0 { // a negative loss is a gain
		event = doing[present.OtherSide(f.level.Side)] + " less than "
	}
	opening := "The chance of " + event + f.withCurrency(math.Abs(c.Loss)) + " in " + present.NextSpan(f.Study)
	if !c.Probability.Defined() {
		return opening + " has no figure. " + c.Reason
	}
	said := opening + " is " + chanceText(c.Probability) + "."
	if often := f.howOften(c.Probability); often != "" {
		said += " That is " + often + ", if every " + f.TestedNoun() + " were like the next."
	}
	return strings.TrimSpace(said + " " + c.Reason)
}

func chanceText(p figure.Number) string {
	switch {
	case !p.Defined():
		return figure.Missing
	case p > 0.99:
		return "over 99%"
	}
	return figure.Significant(twoDigits(100*float64(p)), 2) + "%"
}

// twoDigits rounds to as many as a model can be trusted for.
func twoDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 1, 64), 64)
	return rounded
}

// howOften gives the average wait for an event, in years if it is long. It is "" for a usual event, and for none.
func (f focus) howOften(p figure.Number) string {
	periods := 1 / float64(p)
	onceIn := func(wait float64, noun string) string {
		return "about once in " + notice.Counted(int(math.Round(twoDigits(wait))), noun)
	}
	switch years := periods * float64(f.Settings.Horizon) / f.Period().PerYear(); {
	case !(p > 0 && p <= 0.5):
		return ""
	case years > 1e9:
		return "less than once in a billion years"
	case years >= 2:
		return onceIn(years, "year")
	}
	return onceIn(periods, f.TestedNoun())
}

// chanceTable lists every model's chances, and says why any is missing.
func (f focus) chanceTable() (*export.Table, []notice.Note) {
	title := fmt.Sprintf("The chance of a %s in %s", f.level.Side, present.NextSpan(f.Study))
	table := export.NewTable("chances", title, "Model", present.Capitalised(f.level.Side)+" above", "Chance", "How often")
	var reasons []notice.Note
	models := f.Report.Models
	for i, loss := range f.Settings.LossAbove {
		for _, m := range models {
			c := f.chancesOf(m)[i]
			chance, often := section.FigureCell(c.Probability, chanceText(c.Probability)), "the model cannot say"
			if c.Probability.Defined() {
				chance.Tone, often = present.NextTone(m.Levels[f.index]), f.howOften(c.Probability)
			}
			table.Add(present.ModelCell(m), section.AmountCell(f.unit, loss), chance, section.TextCell(often))
			if c.Reason != "" {
				reasons = append(reasons, notice.Notef("undefined", "%s, above %s: %s", m.Label, f.unit.Print(loss), c.Reason))
			}
		}
	}
	levelOf := func(row int) []*report.LevelReport { return models[row%len(models)].Levels[f.index:][:1] }
	return present.WithWarnings(table, levelOf), reasons
}

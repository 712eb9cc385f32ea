package holdings

import (
	"fmt"
	"slices"
	"strings"

	"varlab/internal/attribution"
	"varlab/internal/backtest"
	"varlab/internal/export"
	"varlab/internal/portfolio"
	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// eachNeeds asks for one study a series or position.
func eachNeeds(base *study.Study, q section.Question) ([]study.Need, error) {
	settings := base.Settings
	settings.Stress = attribution.Scenarios{}
	if len(base.Book.Parts()) > 1 {
		settings.Models = slices.DeleteFunc(slices.Clone(settings.Models), needsThePortfolio)
	}
	if len(settings.Models) == 0 {
		settings.Models = nil // the defaults
	}
	var needs []study.Need
	for _, holdings := range eachAlone(base) {
		settings.Portfolio = holdings
		needs = append(needs, study.Need{Settings: settings, Detail: study.VerdictsOnly})
	}
	return needs, nil
}

// eachAlone returns the holdings of each position by itself, or of one unit of each series.
func eachAlone(base *study.Study) (each []portfolio.Holdings) {
	if base.Book.Positions() != nil {
		for _, part := range base.Book.PartsAtRisk() {
			each = append(each, base.Settings.Portfolio.Alone(part))
		}
		if each == nil { // every position is of size zero
			each = append(each, base.Settings.Portfolio)
		}
		return each
	}
	for _, name := range base.Book.Names {
		one := map[string]float64{name: 1}
		if perShare(base.Book) {
			each = append(each, portfolio.Holdings{Shares: one})
		} else {
			each = append(each, portfolio.Holdings{Weights: one})
		}
	}
	return each
}

// needsThePortfolio reports whether a model says nothing of its own about one of several series.
func needsThePortfolio(model study.Model) bool {
	return model.ReadsFile() || model.MultiAsset()
}

func partNoun(r *study.Result) string {
	if r.Book.Positions() != nil {
		return "position"
	}
	return "series"
}

func partsNoun(r *study.Result) string { return strings.TrimSuffix(partNoun(r), "s") + "s" }

// each backtests every model on every series alone.
func each(results []*study.Result, q section.Question) (any, error) {
	first := results[0]
	s := section.New("Each " + partNoun(first) + " on its own")
	index := present.ChooseLevel(s, q, first.Settings)
	level := first.Report.Models[0].Levels[index]
	if level.Days == 0 {
		s.Text("The window leaves no period to backtest. Shorten it to compare the models on each series.")
		return s, nil
	}
	tallies := tallyVerdicts(results, index)
	s.Headline("%s", eachSentence(tallies, results, level))
	s.Text("A ratio is the number of violations over the number expected, so 1 is ideal. The verdict also looks at whether they come in clusters.")
	if len(results) > 1 {
		s.Table(tallyTable(tallies, partsNoun(first)))
	}
	s.Table(eachTable(results, index))
	s.Details("Counts and verdicts as a list", func(b *section.Blocks) { b.Table(eachList(results, index)) })
	if len(results) > 1 {
		s.Text("Even a correct model fails some backtests by chance. Covariance models and given forecasts describe the whole portfolio, so they are not run here.")
	}
	if offered := len(first.Data.Available); offered > len(results) && first.Book.Positions() == nil {
		s.Note(export.Plain, "The files hold %s series. Those that the holdings or the chosen columns leave out are not tested.", section.Count(offered))
	}
	for _, t := range tallies {
		if t.fallbacks > 0 {
			s.Note(export.Warn, "%s: in %s, on %s series, the fit failed and a stand-in took its place. Load a series alone to see the dates.", t.model.Label, section.Counted(t.fallbacks, "forecast"), section.Count(t.troubled))
		}
	}
	return s, nil
}

func eachTable(results []*study.Result, index int) *export.Table {
	models := results[0].Report.Models
	level, columns := models[0].Levels[index], []string{present.Capitalised(partNoun(results[0]))}
	for _, model := range models {
		columns = append(columns, model.Label)
	}
	table := export.NewTable("each", fmt.Sprintf("Violation ratio and verdict: %s at %s", level.Side, section.LevelText(level.Level)), columns...)
	for _, r := range results {
		row := []export.Cell{section.TextCell(r.Book.Parts()[0])}
		for _, model := range r.Report.Models {
			result := model.Levels[index].Result
			verdict := present.ShortConclusionCell(result)
			row = append(row, section.FigureCell(result.Ratio, section.Fixed(result.Ratio, 2)+"×, "+verdict.Text).Toned(verdict.Tone))
		}
		table.Add(row...)
	}
	return table
}

// eachList has one fact a cell, so that an export keeps both ratio and verdict.
func eachList(results []*study.Result, index int) *export.Table {
	table := export.NewTable("each-list", "Every "+partNoun(results[0])+" and model", present.Capitalised(partNoun(results[0])), "Model", "Violations", "Expected", "Ratio", "Verdict")
	for _, r := range results {
		for _, model := range r.Report.Models {
			level := model.Levels[index]
			table.Add(section.TextCell(r.Book.Parts()[0]), present.ModelCell(model), section.CountCell(level.Violations), section.FixedCell(level.Expected, 1), section.FixedCell(level.Ratio, 2), present.ConclusionCell(level.Result))
		}
	}
	return table
}

// A tally is one model's record over all series.
type tally struct {
	model                      *study.ModelReport
	passed, failed, violations int
	expected                   float64
	fallbacks, troubled        int // forecasts, and the series they belong to
}

func tallyVerdicts(results []*study.Result, index int) []tally {
	tallies := make([]tally, len(results[0].Report.Models))
	for _, r := range results {
		for i, model := range r.Report.Models {
			t, level := &tallies[i], model.Levels[index]
			t.model, t.violations, t.expected = model, t.violations+level.Violations, t.expected+level.Expected
			t.fallbacks, t.troubled = t.fallbacks+model.Fallbacks, t.troubled+min(1, model.Fallbacks)
			switch level.Verdict {
			case backtest.Pass:
				t.passed++
			case backtest.Reject:
				t.failed++
			}
		}
	}
	return tallies
}

func eachSentence(tallies []tally, results []*study.Result, level *study.LevelReport) string {
	best := slices.MaxFunc(tallies, func(a, b tally) int { return a.passed - b.passed })
	var winners []string
	for _, t := range tallies {
		if t.passed == best.passed {
			winners = append(winners, t.model.Label)
		}
	}
	switch at := section.LevelText(level.Level); {
	case best.passed+best.failed == 0:
		return level.Finding
	case best.passed == 0:
		return fmt.Sprintf("No model passes its %s backtest on any %s.", at, partNoun(results[0]))
	default:
		return fmt.Sprintf("The best record at %s is a pass on %s of %s %s: %s.", at, section.Count(best.passed), section.Count(len(results)), partsNoun(results[0]), section.SomeNames(winners))
	}
}

func tallyTable(tallies []tally, parts string) *export.Table {
	table := export.NewTable("each-model", "Each model over all "+parts, "Model", "Passes", "Fails", "Violations", "Expected", "Ratio")
	for _, t := range tallies {
		table.Add(present.ModelCell(t.model), section.CountCell(t.passed), section.CountCell(t.failed), section.CountCell(t.violations), section.FixedCell(t.expected, 1), section.FixedCell(float64(t.violations)/t.expected, 2))
	}
	return table
}

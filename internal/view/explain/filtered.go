package explain

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// filtered explains a blend that forecasts the risk factors and reprices the book.
// There is one entry in days for each member and each risk factor that it forecasts.
func filtered(b *section.Blocks, e explanation, f *forecast.Filtered, days []*model.Day) {
	day, sign := days[0].Index, days[0].Sign
	average := f.Average(sign)
	mean, deviation := stat.PopMeanStdDev(f.Gains(), nil)
	distribution(b, e, spread{average.Members[0].Size * sign * mean, average.Members[0].Size * deviation}, average)
	b.Note(export.Plain, "%s", days[0].Why)
	b.Text("What options and bonds gain is bounded or lopsided, so the blend does not forecast it directly. It forecasts what moves them, and prices them again.")

	b.Heading("1. The volatility of the risk factors")
	b.Text("Each risk factor of an option has a volatility of its own. Any others share one, that of their moves weighted by the deltas. Each σ is the average of the members'.")
	volatilities(b, f, days, e.scaling() == settings.Simulate)
	e.folds(b, days, func(w working) {
		w.window()
		w.meanAndVolatility()
	})

	b.Heading("2. The scenarios")
	b.Text("Each of the %s from %s to %s gives every risk factor a move x: a log return, or the change in a yield. "+
		"Its residual z is x over the volatility of that %s, less the mean of those ratios, and the scenario moves it by σ z. No move is magnified beyond %d σ.",
		notice.Counted(day-f.From, e.Noun()), e.Book.DayName(f.From), e.Book.DayName(day-1), e.Noun(), forecast.MostMagnified)
	rankedScenario(b, e, f, average.Members[0], sign)

	b.Heading("3. VaR and ES")
	filteredRisk(b, e, average)
}

func volatilities(b *section.Blocks, f *forecast.Filtered, days []*model.Day, simulated bool) {
	table := b.NewTable("volatilities", "The volatility forecasts", "Risk factor")
	for member := range slices.Chunk(days, len(f.Drivers)) {
		table.AddColumns(strings.TrimSuffix(member[0].Member, plan.OnDriver+f.Drivers[0].Name))
	}
	table.AddColumns("Average σ")
	table.AddColumnsIf(simulated, "Variance ratio R", "Mean move m")
	for i, driver := range f.Drivers {
		row, sum := []export.Cell{section.TextCell(present.Capitalised(driver.Name))}, 0.0
		if len(driver.Assets) == 1 { // the name is the user's
			row[0] = section.TextCell(driver.Name)
		}
		for member := range slices.Chunk(days, len(f.Drivers)) {
			row, sum = append(row, section.PreciseCell(member[i].Sigma)), sum+member[i].Sigma
		}
		row = append(row, section.PreciseCell(sum/float64(len(row)-1)))
		table.Add(append(row, section.PreciseCell(driver.Ratio), section.PreciseCell(driver.Drift))...)
	}
}

// rankedScenario shows the one whose outcome is the quantile, or the worst if the quantile lies beyond them all.
func rankedScenario(b *section.Blocks, e explanation, f *forecast.Filtered, outcome model.Outcome, sign float64) {
	outcomes := floats.ScaleTo(make([]float64, len(f.Gains())), sign, f.Gains())
	quantile, _ := outcome.Shock.Risk(e.level.Level)
	index, rank := slices.Index(outcomes, quantile), "which ranks at "+figure.LevelText(e.level.Level)
	if index < 0 {
		index, rank = floats.MaxIdx(outcomes), "the worst of all"
	}
	day, book := e.Periods[e.period], f.Book()
	if e.scaling() == settings.Simulate {
		b.Text("Each of %s paths joins %s that are drawn at random, with seed %d. Every step moves the next σ. "+
			"The whole move is m plus √R times the sum of the steps, where m takes an implied volatility towards its usual level. %s Here is the path %s.",
			notice.Grouped(len(outcomes)), notice.Counted(e.Settings.Horizon, e.Noun()), e.Settings.Seed, valuationWords[book.Valuation()], rank)
	} else {
		b.Text("%s Here is the scenario of %s, %s.", valuationWords[book.Valuation()], book.DayName(f.From+index), rank)
	}
	total, used := showScenario(b, book, day, f.Scenario(index), ""), book.Scale(day)*f.Gains()[index]
	if math.Abs(total-used) > 1e-6*math.Abs(used) {
		b.Text("For speed, the forecast values bonds under so small a move by their first and second derivatives, which gives %s.", figure.Significant(used, section.WorkedDigits))
	}
	showValues(b, book, day, "")
}

func filteredRisk(b *section.Blocks, e explanation, average model.Average) {
	o, h := average.Members[0], float64(e.Settings.Horizon)
	quantile, tailMean := o.Shock.Risk(e.level.Level)
	b.Text("Of the %s in all scenarios, q is the quantile and s the average beyond it.", map[string]string{settings.Loss: "losses", settings.Gain: "gains"}[e.level.Side])
	size, inSymbols, inNumbers := o.Size, func(symbol string) string { return symbol }, func(x float64) string { return section.Put(" @", x) }
	if e.scaling() != settings.Simulate {
		b.Text("A new %s may be worse than all of them, so a Pareto tail with the weight of one more scenario begins at the worst.", e.Noun())
	}
	if e.scaling() == settings.SquareRoot || e.scaling() == settings.Drift {
		size /= math.Sqrt(h)
		b.Text("They are scaled to h = %s by the square root of time. The term d is 0, unless the mean is to grow with time itself.", notice.Counted(e.Settings.Horizon, e.Noun()))
		inSymbols = func(symbol string) string { return `\sqrt{h} \, (d + ` + symbol + ")" }
		inNumbers = func(x float64) string { return section.Put(`\sqrt{@} \times (@ + @)`, h, size*o.Location, x) }
	}
	write := func(name string, value float64, symbol string, shock float64) {
		switch {
		case value == average.Most:
			b.Text("The holdings can have no larger %s than %s, so the figure stops there.", e.level.Side, figure.Significant(value, section.WorkedDigits))
			b.Worked(name, value, `\min\left(`+inSymbols(symbol)+`, \text{most}\right)`, `\min\left(`+inNumbers(size*shock)+section.Put(`, @\right)`, value))
		case size == o.Size:
			b.Worked(name, value, symbol)
		default:
			b.Worked(name, value, inSymbols(symbol), inNumbers(size*shock))
		}
	}
	write(`\mathrm{VaR}`, e.valueAtRisk, "q", quantile)
	write(`\mathrm{ES}`, e.shortfall, "s", tailMean)
	samplingError(b, o, e.level.Level)
}

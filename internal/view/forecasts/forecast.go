package forecasts

import (
	"fmt"
	"slices"
	"strings"

	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/forecast"
	"varlab/internal/portfolio"
	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// fitReport shows the estimates behind one model's next forecast, and how they came to be.
func fitReport(r *study.Result, q section.Question) *section.Section {
	s := section.New("The fitted model")
	model := present.ChooseModel(s, q, r)
	index := present.ChooseSide(s, q, r.Settings)
	fit := model.Fit
	if index > 0 {
		fit = model.GainFit
	}
	riskTable(&s.Blocks, r, model, model.Levels[index:][:len(r.Settings.Levels)])
	switch {
	case fit != nil:
		estimates(&s.Blocks, r, fit)
	case model.Model != "given":
		s.Note(export.Plain, "Each asset has a fit of its own. “Explain this day” shows their parameters.")
	}
	if sigmas := r.Sigmas(model.Index); len(sigmas) > 1 {
		s.Chart(volatilityChart(r, model))
		parameterPaths(s, q, r, model, r.Paths(model.Index, index))
	}
	for _, note := range r.Report.Data.Notes {
		if strings.HasPrefix(note.Message, model.Label+": ") {
			s.Note(export.Warn, "%s", note.Message)
		}
	}
	s.Details("About "+model.Label, func(b *section.Blocks) { present.ModelHelp(b, r.Settings.Models[model.Index].Entry()) })
	return s
}

func riskTable(b *section.Blocks, r *study.Result, model *study.ModelReport, levels []*study.LevelReport) {
	if first := levels[0].Next; !first.VaR.Defined() {
		b.Note(export.Plain, "%s", first.Reason)
		return
	}
	columns, simulated := []string{"Level", "VaR", "ES"}, levels[0].Next.VaRStdError != nil
	if simulated {
		columns = append(columns, "Sampling error of VaR", "Sampling error of ES")
	}
	title := fmt.Sprintf("%s: the forecast %s for %s", model.Label, levels[0].Side, present.NextPeriod(r.Settings.Horizon))
	table, u := export.NewTable("forecast", title, columns...), present.UnitOf(r.Book)
	for _, level := range levels {
		row := []export.Cell{section.TextCell(section.LevelText(level.Level)), section.AmountCell(u, level.Next.VaR), section.AmountCell(u, level.Next.ES)}
		if simulated {
			row = append(row, section.AmountCell(u, *level.Next.VaRStdError), section.AmountCell(u, *level.Next.ESStdError))
		}
		table.Add(row...)
	}
	b.Table(table)
	if reason := levels[0].Next.Reason; reason != "" {
		b.Note(export.Warn, "%s", reason)
	}
	if simulated {
		b.Text("The sampling errors are one standard error. Four times the paths would halve them.")
	}
}

var parameterNames = map[string]struct{ symbol, meaning string }{
	"mu": {"μ", "mean"}, "ar": {"φ", "autoregression"}, "ma": {"θ", "moving average"},
	"sigma": {"σ", "volatility"}, "omega": {"ω", "constant"}, "alpha": {"α", "reaction"}, "gamma": {"γ", "asymmetry"},
	"beta": {"β", "memory"}, "delta": {"δ", "power"}, "lambda": {"λ", "decay"}, "nu": {"ν", "degrees of freedom"},
	"skew": {"η", "skew"}, "skewness": {"S", "skewness"}, "excessKurtosis": {"K", "excess kurtosis"},
	"xi": {"ξ", "tail shape"}, "tailScale": {"β", "tail scale"}, "threshold": {"u", "threshold"}, "tailShare": {"k/n", "share in the tail"},
	"dccA": {"a", "reaction of correlations"}, "dccB": {"b", "memory of correlations"},
}

// parameterLabel turns "SPI.alpha1" into "SPI: α₁ (reaction)".
func parameterLabel(name string) string {
	owner := ""
	if dot := strings.LastIndex(name, "."); dot >= 0 {
		owner, name = name[:dot]+": ", name[dot+1:]
	}
	stem := strings.TrimRight(name, "12345")
	known, ok := parameterNames[stem]
	if !ok {
		return owner + name
	}
	lag := strings.Map(func(digit rune) rune { return digit - '0' + '₀' }, name[len(stem):])
	return fmt.Sprintf("%s%s%s (%s)", owner, known.symbol, lag, known.meaning)
}

func estimates(b *section.Blocks, r *study.Result, fit *study.Fit) {
	table := export.NewTable("parameters", "Parameters behind that forecast", "Parameter", "Estimate", "Standard error", "Robust error", "Robust t")
	if slices.ContainsFunc(fit.Names, func(name string) bool { return fit.Reasons[name] != "" }) {
		table.Columns = append(table.Columns, export.Column{Title: "Why no error"})
	}
	for _, name := range fit.Names {
		value, robust := fit.Params[name], fit.RobustStdErrors[name]
		row := []export.Cell{section.TextCell(parameterLabel(name)), section.NumberCell(value), section.NumberCell(fit.StdErrors[name]), section.NumberCell(robust),
			section.FixedCell(value/robust, 2), section.TextCell(fit.Reasons[name])}
		table.Add(row[:len(table.Columns)]...)
	}
	b.Table(table)
	b.Text("Estimates are for returns as fractions, so 0.01 is 1%%, or for price changes in their own unit. " +
		"The standard error comes from the Hessian and trusts the shock's distribution; the robust one does not.")

	volatility := section.PercentCell(fit.LongRunVolatility, 2)
	if r.Book.Kind == portfolio.Change {
		volatility = section.NumberCell(fit.LongRunVolatility)
	}
	summary := export.NewTable("fit", "What the fit implies", "Figure", "Value", "Meaning")
	add := func(key, name string, value export.Cell, meaning string) {
		if reason := fit.Reasons[key]; reason != "" {
			meaning = "Not defined: " + reason
		}
		summary.Add(section.TextCell(name), value, section.TextCell(meaning))
	}
	add("persistence", "Persistence", section.FixedCell(fit.Persistence, 4), "The share of a shock to volatility that is left a day later")
	add("halfLife", "Half-life", section.FixedCell(fit.HalfLife, 1), "The days until half of it has gone")
	add("longRunVolatility", "Long-run volatility", volatility, "The daily volatility that the forecast returns to")
	add("logLikelihood", "Log-likelihood", section.FixedCell(fit.LogLikelihood, 2), "Of the window; higher is better")
	add("aic", "AIC", section.FixedCell(fit.AIC, 2), "With a charge for "+section.Counted(fit.Parameters, "parameter")+"; lower is better")
	add("bic", "BIC", section.FixedCell(fit.BIC, 2), "The same, with a heavier charge")
	b.Table(summary)
}

func volatilityChart(r *study.Result, model *study.ModelReport) *chart.Chart {
	about := chart.About{ID: "volatility", Title: "Forecast volatility", Description: "The one-day standard deviation that each model forecast for each day."}
	labels := present.PeriodLabels(r.Study)
	c := chart.Days(about, labels, present.UnitOf(r.Book).Axis("Daily volatility")).Explainable()
	for _, other := range r.Report.Models {
		style := present.BackgroundStyle(r)
		if other == model {
			style = chart.Front
		}
		if sigmas := r.Sigmas(other.Index); sigmas != nil {
			c.Line(other.Label, sigmas[:len(labels)], chart.Model(other.Index), style)
		}
	}
	return c
}

// parameterPaths draws every path, or offers a choice when the model has parameters for each of many assets.
func parameterPaths(s *section.Section, q section.Question, r *study.Result, model *study.ModelReport, paths []forecast.Path) {
	const mostCharts = 12
	if len(paths) == 0 {
		return
	}
	if len(paths) > mostCharts {
		options := make([]section.Option, len(paths))
		for i, path := range paths {
			options[i] = section.Option{Value: path.Name, Label: parameterLabel(path.Name)}
		}
		paths = paths[s.Choose(q, "parameter", "Path of", options, len(paths)-1):][:1]
	}
	labels := present.PeriodLabels(r.Study)
	fallbacks := present.Flags(len(labels), model.FallbackDays)
	s.Details("The path of each parameter over the windows", func(b *section.Blocks) {
		for i, path := range paths {
			name, values := parameterLabel(path.Name), path.Values[:len(labels)]
			about := chart.About{ID: fmt.Sprint("parameter-", i+1), Title: name, Description: "The estimate that each day's forecast used."}
			c := chart.Days(about, labels, chart.Axis{Format: chart.Number}).Tight().Explainable().Line(name, values, chart.Model(model.Index))
			if slices.Contains(fallbacks, true) {
				c.Marks("Fit failed", values, fallbacks, chart.Warn, chart.Triangle)
			}
			b.Chart(c)
		}
	})
}

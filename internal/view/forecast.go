package view

import (
	"fmt"
	"slices"
	"strings"

	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/forecast"
	"varlab/internal/portfolio"
	"varlab/internal/study"
)

// fitReport shows the estimates behind one model's next forecast, and how they came to be.
func fitReport(r *study.Result, q Question) *Section {
	s := newSection("The fitted model")
	model := s.chooseModel(q, r)
	index := s.chooseSide(q, r.Settings)
	fit := model.Fit
	if index > 0 {
		fit = model.GainFit
	}
	s.riskTable(r, model, model.Levels[index:][:len(r.Settings.Levels)])
	switch {
	case fit != nil:
		s.estimates(r, fit)
	case model.Model != "given":
		s.note(export.Plain, "Each asset has a fit of its own. “Explain this day” shows their parameters.")
	}
	if sigmas := r.Sigmas(model.Index); len(sigmas) > 1 {
		s.chart(volatilityChart(r, model))
		s.parameterPaths(q, r, model, r.Paths(model.Index, index))
	}
	for _, note := range r.Report.Data.Notes {
		if strings.HasPrefix(note.Message, model.Label+": ") {
			s.note(export.Warn, "%s", note.Message)
		}
	}
	s.details("About "+model.Label, func(b *Blocks) { b.modelHelp(r.Settings.Models[model.Index].Entry()) })
	return s
}

func (b *Blocks) riskTable(r *study.Result, model *study.ModelReport, levels []*study.LevelReport) {
	if first := levels[0].Next; !first.VaR.Defined() {
		b.note(export.Plain, "%s", first.Reason)
		return
	}
	columns, simulated := []string{"Level", "VaR", "ES"}, levels[0].Next.VaRStdError != nil
	if simulated {
		columns = append(columns, "Sampling error of VaR", "Sampling error of ES")
	}
	title := fmt.Sprintf("%s: the forecast %s for %s", model.Label, levels[0].Side, nextPeriod(r.Settings.Horizon))
	table, u := export.NewTable("forecast", title, columns...), unitOf(r.Book)
	for _, level := range levels {
		row := []export.Cell{textCell(levelText(level.Level)), amountCell(u, level.Next.VaR), amountCell(u, level.Next.ES)}
		if simulated {
			row = append(row, amountCell(u, *level.Next.VaRStdError), amountCell(u, *level.Next.ESStdError))
		}
		table.Add(row...)
	}
	b.table(table)
	if reason := levels[0].Next.Reason; reason != "" {
		b.note(export.Warn, "%s", reason)
	}
	if simulated {
		b.text("The sampling errors are one standard error. Four times the paths would halve them.")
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

func (b *Blocks) estimates(r *study.Result, fit *study.Fit) {
	table := export.NewTable("parameters", "Parameters behind that forecast", "Parameter", "Estimate", "Standard error", "Robust error", "Robust t")
	if slices.ContainsFunc(fit.Names, func(name string) bool { return fit.Reasons[name] != "" }) {
		table.Columns = append(table.Columns, export.Column{Title: "Why no error"})
	}
	for _, name := range fit.Names {
		value, robust := fit.Params[name], fit.RobustStdErrors[name]
		row := []export.Cell{textCell(parameterLabel(name)), numberCell(value), numberCell(fit.StdErrors[name]), numberCell(robust),
			fixedCell(value/robust, 2), textCell(fit.Reasons[name])}
		table.Add(row[:len(table.Columns)]...)
	}
	b.table(table)
	b.text("Estimates are for returns as fractions, so 0.01 is 1%%, or for price changes in their own unit. " +
		"The standard error comes from the Hessian and trusts the shock's distribution; the robust one does not.")

	volatility := percentCell(fit.LongRunVolatility, 2)
	if r.Book.Kind == portfolio.Change {
		volatility = numberCell(fit.LongRunVolatility)
	}
	summary := export.NewTable("fit", "What the fit implies", "Figure", "Value", "Meaning")
	add := func(key, name string, value export.Cell, meaning string) {
		if reason := fit.Reasons[key]; reason != "" {
			meaning = "Not defined: " + reason
		}
		summary.Add(textCell(name), value, textCell(meaning))
	}
	add("persistence", "Persistence", fixedCell(fit.Persistence, 4), "The share of a shock to volatility that is left a day later")
	add("halfLife", "Half-life", fixedCell(fit.HalfLife, 1), "The days until half of it has gone")
	add("longRunVolatility", "Long-run volatility", volatility, "The daily volatility that the forecast returns to")
	add("logLikelihood", "Log-likelihood", fixedCell(fit.LogLikelihood, 2), "Of the window; higher is better")
	add("aic", "AIC", fixedCell(fit.AIC, 2), "With a charge for "+counted(fit.Parameters, "parameter")+"; lower is better")
	add("bic", "BIC", fixedCell(fit.BIC, 2), "The same, with a heavier charge")
	b.table(summary)
}

func volatilityChart(r *study.Result, model *study.ModelReport) *chart.Chart {
	about := chart.About{ID: "volatility", Title: "Forecast volatility", Description: "The one-day standard deviation that each model forecast for each day."}
	labels := periodLabels(r.Study)
	c := chart.Days(about, labels, unitOf(r.Book).axis("Daily volatility")).Explainable()
	for _, other := range r.Report.Models {
		style := backgroundStyle(r)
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
func (s *Section) parameterPaths(q Question, r *study.Result, model *study.ModelReport, paths []forecast.Path) {
	const mostCharts = 12
	if len(paths) == 0 {
		return
	}
	if len(paths) > mostCharts {
		options := make([]Option, len(paths))
		for i, path := range paths {
			options[i] = Option{path.Name, parameterLabel(path.Name)}
		}
		paths = paths[s.choose(q, "parameter", "Path of", options, len(paths)-1):][:1]
	}
	labels := periodLabels(r.Study)
	fallbacks := flags(len(labels), model.FallbackDays)
	s.details("The path of each parameter over the windows", func(b *Blocks) {
		for i, path := range paths {
			name, values := parameterLabel(path.Name), path.Values[:len(labels)]
			about := chart.About{ID: fmt.Sprint("parameter-", i+1), Title: name, Description: "The estimate that each day's forecast used."}
			c := chart.Days(about, labels, chart.Axis{Format: chart.Number}).Tight().Explainable().Line(name, values, chart.Model(model.Index))
			if slices.Contains(fallbacks, true) {
				c.Marks("Fit failed", values, fallbacks, chart.Warn, chart.Triangle)
			}
			b.chart(c)
		}
	})
}

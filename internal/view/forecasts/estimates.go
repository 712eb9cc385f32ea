package forecasts

import (
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
)

// parameterLabel turns "SPI.alpha1" into "SPI: α₁ (reaction)".
func parameterLabel(params []model.Param, name string) string {
	param, _ := model.FindParam(params, name)
	return param.Label
}

// levelEstimates shows the fits of a model that has one for each level.
func levelEstimates(b *section.Blocks, entry catalogue.Entry, levels []*report.LevelReport) {
	names, table := levels[0].Fit.Names, b.NewTable("parameters", "Parameters behind that forecast", "Level")
	table.AddColumns(list.Mapped(names, func(name string) string { return parameterLabel(entry.Params(), name) })...)
	table.AddColumns("Summed quantile loss")
	for _, level := range levels {
		row := []export.Cell{section.TextCell(figure.LevelText(level.Level))}
		for _, name := range names {
			row = append(row, section.NumberCell(level.Fit.Params[name]))
		}
		table.Add(append(row, section.NumberCell(level.Fit.Objective))...)
	}
	b.Text("Each level has a fit of its own, which makes the window's summed quantile loss as small as it can be.")
}

// estimates shows one fit. The suffix keeps the ids of several apart.
func estimates(b *section.Blocks, r *report.Result, params []model.Param, fit *report.Fit, suffix string) {
	table := b.NewTable("parameters"+suffix, "Parameters behind that forecast",
		"Parameter", "Estimate", "Standard error", "Robust error", "Robust t")
	hasReason := func(name string) bool { return fit.Reasons[name] != "" }
	table.AddColumnsIf(slices.ContainsFunc(fit.Names, hasReason), "Why no error")
	for _, name := range fit.Names {
		value, robust := fit.Params[name], fit.RobustStdErrors[name]
		table.Add(section.TextCell(parameterLabel(params, name)), section.NumberCell(value),
			section.NumberCell(fit.StdErrors[name]), section.NumberCell(robust),
			section.FixedCell(value/robust, 2), section.TextCell(fit.Reasons[name]))
	}
	b.Text("Estimates are for returns as fractions, so 0.01 is 1%%, or for price changes in their own unit. " +
		"The standard error comes from the Hessian and trusts the shock's distribution; the robust one does not.")
	if r.Horizon().Actual {
		b.Text("These are the parameters of returns over %s.", notice.Counted(r.Settings.Horizon, r.Noun()))
	}

	volatility := section.PercentCell(fit.LongRunVolatility, 2)
	if r.Book.Kind == portfolio.Change {
		volatility = section.NumberCell(fit.LongRunVolatility)
	}
	summary := b.NewTable("fit"+suffix, "What the fit implies", "Figure", "Value", "Meaning")
	add := func(key, name string, value export.Cell, meaning string) {
		if reason := fit.Reasons[key]; reason != "" {
			meaning = "Not defined: " + reason
		}
		summary.Add(section.TextCell(name), value, section.TextCell(meaning))
	}
	add("persistence", "Persistence", section.FixedCell(fit.Persistence, 4), "The share of a shock to volatility that is left a "+r.Noun()+" later")
	add("halfLife", "Half-life", section.FixedCell(fit.HalfLife, 1), "The "+r.Noun()+"s until half of it has gone")
	add("longRunVolatility", "Long-run volatility", volatility, "The "+r.Data.Period.Adjective()+" volatility that the forecast returns to")
	add("logLikelihood", "Log-likelihood", section.FixedCell(fit.LogLikelihood, 2),
		"Of the window; higher is better. It takes the shock to be normal, unless that is fitted with the volatility")
	add("aic", "AIC", section.FixedCell(fit.AIC, 2), "With a charge for "+notice.Counted(fit.Parameters, "parameter")+"; lower is better")
	add("bic", "BIC", section.FixedCell(fit.BIC, 2), "The same, with a heavier charge")
}

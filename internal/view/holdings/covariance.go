package holdings

import (
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/model/forecast"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/analysis"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
)

type covarianceForecast struct {
	*model.Volatility
	analysis.NextCovariance
	withheld []string // the labels of the models that were not offered
}

// offerCovariances offers the models that can be fitted while the user waits.
func offerCovariances(s *section.Section, q section.Question, st *plan.Study) (chosen analysis.CovarianceFit, withheld []string) {
	const longestRefit = 150 // milliseconds; a cold fit takes some twenty times as long
	days := st.Book.Days() - st.WindowStart()
	var offered []forecast.Volatility
	var options []section.Option
	for _, definition := range catalogue.Volatilities {
		if definition.Matrix == "" {
			continue
		}
		vol := forecast.AsDefined(definition)
		if joint := vol.Assets(); joint.Cost(len(st.Book.Names), days).Fit <= longestRefit && days >= joint.Margin().MinWindow() {
			offered, options = append(offered, vol), append(options, section.Option{Value: definition.Name, Label: definition.Label})
		} else {
			withheld = append(withheld, definition.Label)
		}
	}
	return analysis.CovarianceFit{Volatility: offered[s.Choose(q, "covariance", "Covariance", options, 0)], From: st.WindowStart()}, withheld
}

func covarianceStep(st *plan.Study, q section.Question) plan.Step {
	fit, _ := offerCovariances(new(section.Section), q, st)
	return analysis.Covariance.Step(st, fit)
}

// chooseCovariance needs the covarianceStep.
func chooseCovariance(s *section.Section, q section.Question, r *report.Result) covarianceForecast {
	fit, withheld := offerCovariances(s, q, r.Study)
	return covarianceForecast{fit.Definition(), analysis.Covariance.Of(r, fit), withheld}
}

func covarianceNotes(b *section.Blocks, r *report.Result, f covarianceForecast) {
	assets, days := len(r.Book.Names), r.Book.Days()-r.WindowStart()
	if f.withheld != nil {
		b.Text("Not offered here, as the window is too short or the assets too many for a quick fit: %s.", notice.Some(f.withheld))
	}
	if f.Substituted {
		b.Note(export.Warn, "Part of the %s fit failed on this window, and a simpler model stands in for that part.", f.Label)
	}
	if f.Repaired {
		b.Note(export.Warn, "The pairs' covariances did not form a valid matrix, so its negative eigenvalues were set to zero.")
	}
	if f.Admit != nil {
		if remark, _ := f.Admit(assets, days); remark.Message != "" {
			b.Note(export.Plain, "%s: %s", f.Label, remark.Message)
		}
	}
	if assets >= days {
		b.Note(export.Warn, "With %s and only %s the covariance matrix is singular: some mixes of these assets look riskless and are not.", notice.Counted(assets, "asset"), notice.Counted(days, r.Noun()))
	} else if f.Redundant != nil {
		b.Note(export.Warn, "The covariance matrix is singular. Constant over the window, or a combination of earlier assets: %s.", notice.Some(list.Picked(r.Book.Names, f.Redundant)))
	}
}

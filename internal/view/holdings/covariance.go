package holdings

import (
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study"
)

type covarianceForecast struct {
	study.CovarianceModel
	study.NextCovariance
	withheld []string // the labels of the models that were not offered
}

// offerCovariances offers the models that can be fitted while the user waits.
func offerCovariances(s *section.Section, q section.Question, r *study.Study) (chosen study.CovarianceFit, withheld []string) {
	const longestRefit = 150 // milliseconds; a cold fit takes some twenty times as long
	days := r.Book.Days() - r.WindowStart()
	var offered []int
	var options []section.Option
	for i, model := range study.CovarianceModels {
		if cost, _ := model.Cost(len(r.Book.Names), days); cost <= longestRefit && days >= model.MinWindow() {
			offered, options = append(offered, i), append(options, section.Option{Value: model.Key, Label: model.Label})
		} else {
			withheld = append(withheld, model.Label)
		}
	}
	return study.CovarianceFit{Model: offered[s.Choose(q, "covariance", "Covariance", options, 0)], From: r.WindowStart()}, withheld
}

func covarianceStep(r *study.Study, q section.Question) study.Step {
	fit, _ := offerCovariances(new(section.Section), q, r)
	return study.Covariance.Step(r, fit)
}

// chooseCovariance needs the covarianceStep.
func chooseCovariance(s *section.Section, q section.Question, r *study.Result) covarianceForecast {
	fit, withheld := offerCovariances(s, q, r.Study)
	return covarianceForecast{study.CovarianceModels[fit.Model], study.Covariance.Of(r, fit), withheld}
}

func covarianceNotes(b *section.Blocks, r *study.Result, f covarianceForecast) {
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
	if f.Composite(assets, days) {
		b.Note(export.Plain, "With so many assets, DCC's two speeds are fitted to neighbouring pairs rather than to all assets jointly.")
	}
	if assets >= days {
		b.Note(export.Warn, "With %s and only %s the covariance matrix is singular: some mixes of these assets look riskless and are not.", notice.Counted(assets, "asset"), notice.Counted(days, r.Noun()))
	} else if f.Redundant != nil {
		b.Note(export.Warn, "The covariance matrix is singular. Constant over the window, or a combination of earlier assets: %s.", notice.Some(list.Picked(r.Book.Names, f.Redundant)))
	}
}

package view

import "varlab/internal/study"

// A View answers one kind of question in two calls, which may fall to different workers.
type View struct {
	// Needs returns the studies to run. Nothing of base has been fitted.
	Needs func(base *study.Study, q Question) ([]study.Need, error)
	// Build gets one result for each need, and usually returns a *Section.
	Build func(results []*study.Result, q Question) (any, error)
	// Progressive says that Build also accepts a result of the quick models alone.
	Progressive bool
}

var views = map[string]View{
	"overview":     progressive(simple(0, overview)),
	"explain":      simple(0, explain),
	"forecast":     simple(study.Fits, fitReport),
	"orders":       simple(0, orders),
	"sensitivity":  {Needs: sensitivityNeeds, Build: sensitivity},
	"grid":         {Needs: gridNeeds, Build: grid, Progressive: true},
	"portfolio":    ofHoldings(portfolioRisk),
	"correlations": ofHoldings(correlations),
	"stress":       ofHoldings(stress),
	"each":         {Needs: eachNeeds, Build: each},
	"csv":          simple(0, forecastsCSV),
	"summary":      simple(0, summary),
	"backtest":     progressive(simple(study.Tests, backtests)),
	"basel":        {Needs: baselNeeds, Build: basel},
	"overtime":     progressive(simple(0, overTime)),
	"compare":      simple(study.Comparison, compare),
	"diagnostics":  progressive(simple(0, diagnostics)),
	"regimes":      {Needs: regimesNeeds, Build: regimes, Progressive: true},
}

// Find returns the view with the given name.
func Find(name string) (View, bool) {
	view, ok := views[name]
	return view, ok
}

// simple makes a view of the user's own settings at some detail.
func simple[T any](detail study.Detail, build func(*study.Result, Question) T) View {
	return View{
		Needs: func(base *study.Study, _ Question) ([]study.Need, error) {
			return []study.Need{{Settings: base.Settings, Detail: detail}}, nil
		},
		Build: func(results []*study.Result, q Question) (any, error) { return build(results[0], q), nil },
	}
}

func progressive(view View) View {
	view.Progressive = true
	return view
}

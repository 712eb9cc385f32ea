package typescript

import "varlab/internal/stats/backtest"

// backtests declares the outcomes of the tests, which Go keeps in maps, from their table.
func backtests() string {
	var ofLevel, spanning []member
	for _, d := range backtest.Table {
		m := member{key: d.Key, text: "Test", doc: d.Guide.Summary}
		if d.Role == backtest.Spanning {
			spanning = append(spanning, m)
		} else {
			ofLevel = append(ofLevel, m)
		}
	}
	return "\n/** The tests of one level. */\n" + declareInterface("Tests", ofLevel) +
		"\n/** The tests of a model that span its levels. */\n" + declareInterface("JointTests", spanning)
}

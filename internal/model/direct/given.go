// Package direct defines the models outside the grid, one file each.
package direct

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/yardstick"
)

var (
	varColumns = model.Option{
		Key: "var", Label: "VaR columns", Kind: model.Columns, Required: true,
		Help: "For each level, the column that holds the VaR forecast for its own row.",
	}
	esColumns = model.Option{
		Key: "es", Label: "ES columns", Kind: model.Columns,
		Help: "For each level, the column that holds the ES forecast for its own row.",
	}
)

// Given backtests forecasts that another tool made.
var Given = &model.Direct{
	About: model.About{
		Name: "given", Label: "Given forecasts",
		Options: []model.Option{varColumns, esColumns},
		Help: section.Help{
			Summary: "Backtests VaR and ES columns that another tool wrote into the file.",
			Formula: `\text{violation}_t = 1 \text{ if } L_t > \mathrm{VaR}_t`,
			Assumes: "Each row's forecast was made before that row's return, and is in the unit of the returns.",
			Fails:   "A column shifted by one row sees the loss it forecasts, and looks far too good.",
		},
	},
	Method: columnReader{},
}

type columnReader struct{}

func (columnReader) Columns(o model.Options) []string {
	return slices.AppendSeq(slices.Collect(maps.Values(o.Columns(varColumns))), maps.Values(o.Columns(esColumns)))
}

func (columnReader) Levels(o model.Options) []float64 {
	return slices.Sorted(maps.Keys(o.Columns(varColumns)))
}

func (columnReader) Read(o model.Options, level float64, from model.Backtest) model.Reading {
	var r model.Reading
	r.VaR, r.Notes = readColumn(o.Columns(varColumns)[level], level, from)
	if name := o.Columns(esColumns)[level]; name != "" {
		es, notes := readColumn(name, level, from)
		r.ES, r.Notes = es, append(r.Notes, notes...)
		below := 0
		for i, valueAtRisk := range r.VaR {
			if es[i] < valueAtRisk-1e-9*math.Abs(valueAtRisk) {
				below++
			}
		}
		if below > 0 {
			r.Notes = append(r.Notes, notice.Warnf("given-es", "the ES in %q is below its VaR in %s of %s, which no ES can be: it is the average beyond the VaR. The columns may be swapped, or of different levels.",
				name, notice.Grouped(below), notice.Counted(len(es), "row")))
		}
	}
	if from.Horizon > 1 {
		r.Notes = append(r.Notes, notice.Warnf("given-horizon", "each value is taken, unscaled, as the forecast for the %d %ss that begin on its row.", from.Horizon, from.Noun))
	}
	if from.Gains {
		r.Notes = append(r.Notes, notice.Warnf("given-side", "the columns are tested against gains as they stand, which is right only for forecasts of gains or symmetric ones."))
	}
	return r
}

// readColumn returns a column as forecasts that are positive for a loss.
func readColumn(name string, level float64, from model.Backtest) (forecasts []float64, notes []notice.Note) {
	forecasts = from.Column(name)
	if negatives := floats.Count(func(f float64) bool { return f < 0 }, forecasts); 2*negatives > len(forecasts) {
		for i := range forecasts {
			forecasts[i] = 0 - forecasts[i]
		}
		notes = append(notes, notice.Notef("given-sign", "the column %q is mostly negative, so it is taken as a quantile of returns and its sign is turned. Here VaR and ES are positive for a loss.", name))
	}
	if ratio, far := yardstick.OutOfScale(forecasts, from.Losses, level); far {
		notes = append(notes, notice.Warnf("given-unit", "the column %q averages %s times what the losses point to at %s. Check that it is for that level and horizon, and in the unit of the returns: not in percent or money.",
			name, figure.Significant(ratio, 2), figure.LevelText(level)))
	}
	return forecasts, notes
}

package calculator

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Estimate states positions by the sample means, volatilities and correlations of a window of
// returns, as [asset][row]. Rows longer than a day, of which there are rowsAYear, are stated by the year.
func Estimate(names []string, exposures []float64, window [][]float64, daily bool, rowsAYear float64) (Problem, error) {
	if len(names) > maxPositions || len(window[0]) < 2 {
		return Problem{}, refuse("positions", "The calculator takes at most %d positions, and needs two returns of each to be filled from data.", maxPositions)
	}
	p, rows := Problem{Version: Version, Per: Day, Correlation: &Correlation{}}, 1.0
	if !daily {
		p.Per, p.Horizon, rows = Year, new(tradingDays/rowsAYear), rowsAYear
	}
	for i, returns := range window {
		mean, deviation := stat.MeanStdDev(returns, nil)
		p.Positions = append(p.Positions, Position{Name: names[i], Value: &exposures[i], Volatility: new(deviation * math.Sqrt(rows)), Mean: mean * rows})
		row := make([]float64, len(window))
		for j := range i {
			// A series that never moves has no correlation, and needs none.
			if correlation := stat.Correlation(returns, window[j], nil); !math.IsNaN(correlation) {
				row[j], p.Correlation.Matrix[j][i] = correlation, correlation
			}
		}
		row[i] = 1
		p.Correlation.Matrix = append(p.Correlation.Matrix, row)
	}
	return p, nil
}

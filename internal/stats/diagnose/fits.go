package diagnose

import (
	"encoding/json"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
)

// Fits are the diagnostics of a series that need an optimiser.
type Fits struct {
	// Nu is that of Student's t, and undefined where the fit is not sound.
	Nu figure.Number
	// The shape of each tail, as the threshold rises.
	Losses, Gains TailPlot
}

// FitAll fits an ascending sample that is not constant.
func FitAll(sorted []float64) Fits {
	fits := Fits{Nu: figure.Undefined(), Losses: TailShape(Losses(sorted)), Gains: TailShape(sorted)}
	if _, nu, ok := FitStudent(sorted); ok {
		fits.Nu = figure.Number(nu)
	}
	return fits
}

// Losses turns ascending returns into ascending losses.
func Losses(sorted []float64) []float64 {
	losses := floats.ScaleTo(make([]float64, len(sorted)), -1, sorted)
	slices.Reverse(losses)
	return losses
}

func (p *TailPlot) columns() []*[]float64 {
	return []*[]float64{&p.Threshold, &p.Excesses, &p.Estimate, &p.Low, &p.High}
}

// MarshalJSON packs the columns, since JSON has no NaN.
func (p TailPlot) MarshalJSON() ([]byte, error) {
	packed := list.Mapped(p.columns(), func(column *[]float64) figure.Column { return figure.NewColumn(*column) })
	return json.Marshal(packed)
}

// UnmarshalJSON implements json.Unmarshaler.
func (p *TailPlot) UnmarshalJSON(text []byte) error {
	var packed [5]figure.Column
	err := json.Unmarshal(text, &packed)
	for i, column := range p.columns() {
		*column = packed[i].Values
	}
	return err
}

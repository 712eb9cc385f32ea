package backtest

import (
	"slices"

	"varlab/internal/base/figure"
)

// A Recommendation is the model whose figures to quote.
type Recommendation struct {
	// Model is an index into the models compared.
	Model int           `json:"model"`
	VaR   figure.Number `json:"var"`
	ES    figure.Number `json:"es"`
	// Reason says in whole sentences why this model, and what speaks against it.
	Reason string `json:"reason"`
	// Others is nil unless another model has figures without a warning.
	Others *Spread `json:"others,omitempty"`
}

// A Spread is how far the figures of several models lie apart.
type Spread struct {
	Models int   `json:"models"`
	VaR    Range `json:"var"`
	ES     Range `json:"es"`
}

// A Range runs from the lowest figure to the highest.
type Range struct {
	Low  figure.Number `json:"low"`
	High figure.Number `json:"high"`
}

// Recommend gives the figures of the chosen model at the candidates' level, and tells its record there as it is.
func Recommend(candidates []Candidate, choice Choice) Recommendation {
	r := rank(candidates)
	chosen := r[slices.IndexFunc(r, func(e entry) bool { return e.index == choice.Model })]
	others := where(r, func(e entry) bool { return e.index != chosen.index && e.VaR.Defined() && !e.warned() })
	return Recommendation{
		Model: chosen.index, VaR: chosen.VaR, ES: chosen.ES, Others: others.spread(),
		Reason: sentences(choice.Why, chosen.drawbacks()),
	}
}

// warned takes a VaR without a finite ES to be a warning in itself.
func (e entry) warned() bool { return e.Warned || e.VaR.Defined() && !e.ES.Defined() }

// drawbacks says what speaks against a model at this level.
func (e entry) drawbacks() string {
	var lines []string
	if e.warned() {
		lines = append(lines, "Its figures carry a warning.")
	} else if !e.VaR.Defined() {
		lines = append(lines, "It has no forecast for the next period.")
	}
	switch doubts, _ := e.Result.doubts(); {
	case e.Result.Verdict == Reject:
		lines = append(lines, "It fails its backtest at this level.")
	case e.Series.Overlapping:
		lines = append(lines, "The periods overlap, so its backtest has no verdict.")
	case e.Result.Verdict == Pass && len(doubts) > 0:
		lines = append(lines, "Its VaR is doubted by the "+testsNamed(doubts)+".")
	}
	if e.Result.ESVerdict == Reject {
		lines = append(lines, "Its ES is rejected.")
	}
	return sentences(lines...)
}

func (r ranking) spread() *Spread {
	if len(r) == 0 {
		return nil
	}
	s := &Spread{len(r), Range{r[0].VaR, r[0].VaR}, Range{r[0].ES, r[0].ES}}
	for _, e := range r {
		s.VaR, s.ES = s.VaR.including(e.VaR), s.ES.including(e.ES)
	}
	return s
}

func (r Range) including(x figure.Number) Range { return Range{min(r.Low, x), max(r.High, x)} }

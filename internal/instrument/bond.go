package instrument

import (
	"math"
	"slices"

	"varlab/internal/export"
	"varlab/internal/notice"
	"varlab/internal/section"
)

var bondType = Type{
	Name: "bond", Label: "Bond",
	Fields: []Field{
		{Key: "face", Label: "Face value", Kind: AmountField, Example: 1_000_000},
		{Key: "coupon", Label: "Coupon", Kind: FractionField, Max: 0.9, Default: 0.0, Example: 0.04},
		{Key: "frequency", Label: "Payments a year", Kind: ChoiceField, Default: 2.0, Choices: []notice.Choice{
			{Label: "1", Value: 1.0}, {Label: "2", Value: 2.0}, {Label: "4", Value: 4.0}, {Label: "12", Value: 12.0},
		}},
		{Key: "years", Label: "Years to maturity", Kind: NumberField, Min: 0.0001, Max: longestMaturity, Example: 5},
		{Key: "series", Label: "Yield series", Kind: SeriesField, Or: "curve"},
		{Key: "curve", Label: "Curve", Kind: CurveField, Or: "series"},
	},
	build: buildBond,
}

// A Bond pays a fixed coupon, or none. Its value includes accrued interest.
type Bond struct {
	Curve *Curve
	face  float64
	// compounding is how often a year the curve's zero rates compound.
	compounding float64
	payments    []payment
}

type payment struct {
	amount float64 // for a face value of 1
	at     bracket
	power
}

func buildBond(t Terms, curves map[string]*Curve) (Instrument, string) {
	years, coupon, frequency := t.number("years"), t.number("coupon"), t.number("frequency")
	b := Bond{Curve: curves[t.Text("curve")], face: t.number("face"), compounding: frequency}
	if t.has("series") {
		b.Curve = newCurve(t.Text("series"), map[float64]string{years: t.Text("series")}, false)
	}
	if b.Curve.Par {
		b.compounding = parFrequency
	}
	pay := func(time, amount float64) {
		b.payments = append(b.payments, payment{amount, bracketOf(b.Curve.nodes, time), newPower(b.compounding * time)})
	}
	pay(years, 1+coupon/frequency)
	const paid = 1e-9 // a coupon that falls on today but for rounding is not to come
	for k := 1.0; coupon > 0 && years-k/frequency > paid; k++ {
		pay(years-k/frequency, coupon/frequency)
	}
	if coupon == 0 {
		return b, short(years) + "-year zero"
	}
	return b, short(years) + "-year " + inPercent(coupon) + " bond"
}

// discounted returns a payment's present value for a face value of 1, and 1 + y/f.
func (b Bond) discounted(p *payment, rates []float64) (value, growth float64) {
	rate := p.at.of(rates) / b.compounding
	return p.amount * math.Exp(-p.n*math.Log1p(rate)), 1 + rate
}

// price is Σ c (1 + y/f)^(−ft), for a face value of 1.
func (b Bond) price(m *Market) (sum float64) {
	rates := b.Curve.state(m).rates
	for i := range b.payments {
		value, _ := b.discounted(&b.payments[i], rates)
		sum += value
	}
	return sum
}

func (b Bond) Factors() []Factor                { return slices.Clone(b.Curve.Points) }
func (b Bond) Value(m *Market) float64          { return b.face * b.price(m) }
func (b Bond) Notional(*Market) float64         { return math.Abs(b.face) }
func (b Bond) Range(*Market) (float64, float64) { return signed(b.face, math.Inf(1)) }

func (b Bond) Revalue(m *Market, gains []float64) {
	rates, moves := b.Curve.state(m).rates, b.Curve.rateMoves(m)
	for i := range b.payments {
		p := &b.payments[i]
		value, growth := b.discounted(p, rates)
		perMove := 1 / (b.compounding * growth)
		p.add(gains, b.face*value, (1-p.at.weight)*perMove, moves[p.at.left], p.at.weight*perMove, moves[p.at.right])
	}
}

// differences returns the first and second derivative of the value along each pair of the curve's bumps.
func (b Bond) differences(m *Market, order int) (slopes, curvatures []float64) {
	bumped, scenarios := b.Curve.bumped(m, order)
	gains := make([]float64, scenarios)
	b.Revalue(bumped, gains)
	for pair := range slices.Chunk(gains, 2) {
		slopes, curvatures = append(slopes, (pair[0]-pair[1])/(2*bump)), append(curvatures, (pair[0]+pair[1])/(bump*bump))
	}
	return slopes, curvatures
}

// Expand bumps the quoted yields, and so sees through the bootstrap of a par curve.
func (b Bond) Expand(m *Market, order int) Expansion {
	points := len(b.Curve.Points)
	slopes, curvatures := b.differences(m, order)
	e, together := newExpansion(points), curvatures[points+1:]
	copy(e.First, slopes)
	for i := 0; i < points && order == 2; i++ {
		e.Second[i][i] = curvatures[i]
		for j := range i {
			e.Second[i][j] = (together[0] - curvatures[i] - curvatures[j]) / 2
			e.Second[j][i], together = e.Second[i][j], together[1:]
		}
	}
	return e
}

func (b Bond) Measures(m *Market) Measures {
	const basisPoint = 1e-4
	unit, parallel := b, len(b.Curve.Points)
	unit.face = 1
	slopes, curvatures := unit.differences(m, 1)
	return Measures{
		Duration: measure(-slopes[parallel] / b.price(m)), Convexity: measure(curvatures[parallel] / b.price(m)),
		DV01: measure(-b.face * slopes[parallel] * basisPoint),
	}
}

func (b Bond) Cost() float64 { return 4 * float64(len(b.payments)) }

func (b Bond) Explain(blocks *section.Blocks, m *Market, id string) {
	if b.Curve.Par {
		blocks.Text("The par yields are interpolated to every half year and bootstrapped to zero rates y.")
	}
	blocks.Text("Each payment c is discounted at the curve's yield y for its time t, compounded f = %s times a year.", short(b.compounding))
	rates, table := b.Curve.state(m).rates, export.NewTable(id, "The payments", "Years t", "Payment c", "Yield y", "Present value")
	for _, p := range slices.Backward(b.payments) {
		value, _ := b.discounted(&p, rates)
		table.Add(section.NumberCell(p.n/b.compounding), section.PreciseCell(b.face*p.amount), section.PercentCell(p.at.of(rates), 5), section.PreciseCell(b.face*value))
	}
	blocks.Table(table)
	blocks.Worked(valueSymbol, b.Value(m), `\sum c \, (1 + y/f)^{-f t}`)
}

package instrument

import (
	"math"
	"slices"

	"varlab/internal/base/notice"
)

var bondType = Type{
	Name: "bond", Label: "Bond",
	Fields: []Field{
		{Key: "face", Label: "Face value", Kind: AmountField, Example: 1_000_000},
		{Key: "coupon", Label: "Coupon", Kind: FractionField, Max: 0.9, Default: 0.0, Example: 0.04},
		{Key: "frequency", Label: "Payments a year", Kind: ChoiceField, Default: 2.0, Choices: []notice.Choice{
			{Label: "1", Value: 1.0}, {Label: "2", Value: 2.0}, {Label: "4", Value: 4.0}, {Label: "12", Value: 12.0},
		}},
		{Key: "years", Label: "Years to maturity", Kind: NumberField, Min: 0.0001, Max: longestMaturity, Example: 5, Or: "maturity"},
		{Key: "maturity", Label: "Maturity date", Kind: DateField, Or: "years"},
		{Key: "series", Label: "Yield series", Kind: SeriesField, Or: "curve"},
		{Key: "curve", Label: "Curve", Kind: CurveField, Or: "series"},
	},
	Roles: []Role{Yield}, Matures: true,
	build: buildBond,
}

// A Bond pays a fixed coupon, or none. Its value includes accrued interest.
type Bond struct {
	curve *Curve
	face  float64
	// compounding is how often a year the curve's zero rates compound.
	compounding float64
	payments    []payment
	paid        float64 // what has fallen due as the bond aged, for a face value of 1
}

type payment struct {
	years, amount float64 // the amount is for a face value of 1
	at            bracket
	power
}

func buildBond(t Terms, c Context) (Instrument, string, error) {
	coupon, frequency, name := t.number("coupon"), t.number("frequency"), "zero"
	if coupon > 0 {
		name = inPercent(coupon) + " bond"
	}
	if t.has("maturity") {
		name = t.Text("maturity") + " " + name
	} else {
		name = short(t.number("years")) + "-year " + name
	}
	years, err := c.yearsToRun(t, "maturity")
	if err != nil {
		return nil, name, err
	}
	b := Bond{curve: c.Curves[t.Text("curve")], face: t.number("face"), compounding: frequency}
	if t.has("series") {
		b.curve = newCurve(t.Text("series"), map[float64]string{years: t.Text("series")}, false)
	}
	if b.curve.Par {
		b.compounding = parFrequency
	}
	b.pay(years, 1+coupon/frequency)
	for k := 1.0; coupon > 0 && years-k/frequency > due; k++ {
		b.pay(years-k/frequency, coupon/frequency)
	}
	return b, name, nil
}

func (b *Bond) pay(years, amount float64) {
	at := bracketOf(b.curve.nodes, years)
	b.payments = append(b.payments, payment{years, amount, at, newPower(b.compounding * years)})
}

// Aged brings every payment nearer, so that it also rolls down the curve.
func (b Bond) Aged(rows int, perYear float64) Instrument {
	aged := b
	aged.payments = nil
	for _, p := range b.payments {
		if left := p.years - float64(rows)/perYear; left > due {
			aged.pay(left, p.amount)
		} else {
			aged.paid += p.amount
		}
	}
	if aged.payments == nil {
		return Cash(b.face * aged.paid)
	}
	return aged
}

// discounted returns a payment's present value for a face value of 1, and 1 + y/f.
func (b Bond) discounted(p *payment, rates []float64) (value, growth float64) {
	growth = 1 + p.at.of(rates)/b.compounding
	return p.amount * p.of(growth), growth
}

// price is Σ c (1 + y/f)^(−ft), for a face value of 1.
func (b Bond) price(m *Market) (sum float64) {
	rates := b.curve.state(m).rates
	for i := range b.payments {
		value, _ := b.discounted(&b.payments[i], rates)
		sum += value
	}
	return sum
}

func (b Bond) Curve() *Curve            { return b.curve }
func (b Bond) Factors() []Factor        { return slices.Clone(b.curve.Points) }
func (b Bond) Value(m *Market) float64  { return b.face * (b.price(m) + b.paid) }
func (b Bond) Notional(*Market) float64 { return math.Abs(b.face) }
func (b Bond) Cost() float64            { return 4 * float64(len(b.payments)) }

func (b Bond) Revalue(m *Market, gains []float64) {
	b.revalue(m, b.curve.rateMoves(m, unbumped), gains)
}

// revalue takes the moves of the curve's zero rates.
func (b Bond) revalue(m *Market, moves [][]float64, gains []float64) {
	rates := b.curve.state(m).rates
	for i := range b.payments {
		p := &b.payments[i]
		value, growth := b.discounted(p, rates)
		perMove, at := 1/(b.compounding*growth), p.at
		p.add(gains, b.face*value, (1-at.weight)*perMove, moves[at.left], at.weight*perMove, moves[at.right])
	}
}

// theta adds up what each present value earns: its yield f ln(1 + y/f), and
// t y′/(1 + y/f) for rolling down a curve whose slope there is y′.
func (b Bond) theta(m *Market) (theta float64) {
	rates, nodes := b.curve.state(m).rates, b.curve.nodes
	for i := range b.payments {
		p, slope := &b.payments[i], 0.0
		if left, right := p.at.left, p.at.right; left < right {
			slope = (rates[right] - rates[left]) / (nodes[right] - nodes[left])
		}
		value, growth := b.discounted(p, rates)
		theta += b.face * value * (b.compounding*math.Log(growth) + p.years*slope/growth)
	}
	return theta
}

// Remainder sums the third-order term of each payment, which is about its present value times (t + 1/f)³/6. Each term
// is divided between the two neighbouring points of the curve.
func (b Bond) Remainder(m *Market) []float64 {
	rates, remainder := b.curve.state(m).rates, make([]float64, len(b.curve.Points))
	for i := range b.payments {
		p := &b.payments[i]
		value, _ := b.discounted(p, rates)
		t, at := p.years+1/b.compounding, bracketOf(b.curve.Years, p.years)
		term := math.Abs(b.face) * value * t * t * t / 6
		remainder[at.left] += (1 - at.weight) * term
		remainder[at.right] += at.weight * term
	}
	return remainder
}

// differences returns the first and second derivative of the value along each pair of the curve's bumps.
func (b Bond) differences(m *Market, order int) (slopes, curvatures []float64) {
	moves := b.curve.rateMoves(m, order)
	gains := make([]float64, len(moves[0]))
	b.revalue(m, moves, gains)
	for pair := range slices.Chunk(gains, 2) {
		slopes, curvatures = append(slopes, (pair[0]-pair[1])/(2*bump)), append(curvatures, (pair[0]+pair[1])/(bump*bump))
	}
	return slopes, curvatures
}

// Expand takes differences in the quoted yields, so the derivatives include the bootstrap of a par curve.
func (b Bond) Expand(m *Market, order int) Expansion {
	points := len(b.curve.Points)
	slopes, curvatures := b.differences(m, order)
	e, together := Expansion{First: slopes[:points], Theta: b.theta(m)}, curvatures[points+1:]
	for i := 0; i < points && order == 2; i++ {
		for j := range i {
			together[j] = (together[j] - curvatures[i] - curvatures[j]) / 2
		}
		e.Second, together = append(e.Second, slices.Concat(together[:i], curvatures[i:i+1])), together[i:]
	}
	return e
}

func (b Bond) Measures(m *Market) Measures {
	const basisPoint = 1e-4
	unit, parallel := b, len(b.curve.Points)
	unit.face = 1
	slopes, curvatures := unit.differences(m, 1)
	return Measures{
		Duration: measure(-slopes[parallel] / b.price(m)), Convexity: measure(curvatures[parallel] / b.price(m)),
		DV01: measure(-b.face * slopes[parallel] * basisPoint), Theta: measure(b.theta(m)),
	}
}

func (b Bond) Explain(w Worksheet, m *Market) {
	if b.curve.Par {
		w.Text("The par yields are interpolated to every half year and bootstrapped to zero rates y.")
	}
	w.Text("Each payment c is discounted at the curve's yield y for its time t, compounded f = %s times a year.", short(b.compounding))
	rates, payments := b.curve.state(m).rates, []Payment{}
	for _, p := range slices.Backward(b.payments) {
		value, _ := b.discounted(&p, rates)
		payments = append(payments, Payment{p.years, b.face * p.amount, p.at.of(rates), b.face * value})
	}
	w.Payments(payments)
	w.Equation(valueSymbol, b.Value(m), `\sum c \, (1 + y/f)^{-f t}`, "")
}

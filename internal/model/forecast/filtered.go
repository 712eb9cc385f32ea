package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/stats/diagnose"
	"varlab/internal/stats/shock"
)

// Filtered is a blend's forecast for a book with options or bonds, by filtered historical simulation of its risk factors.
//
// Such a book's own gains are bounded or lopsided, so no volatility filter suits them. The members forecast the
// volatility of each of its drivers instead, and those forecasts are averaged. Each past day's moves are scaled from
// the volatility of that day to the one forecast, and the book is repriced. Over several days, paths join such days at random.
type Filtered struct {
	// Drivers are as on the day that was last forecast, and From is the first day of its window.
	Drivers []FilteredDriver
	From    int

	blend   *Blend
	book    *portfolio.Book // in logarithms
	horizon Horizon
	windows []*rollingWindow // of the blend's Members
	days    int              // that a scenario lasts
	tracks  []portfolio.Track

	day int
	// residuals[asset][t] is the asset's move on the day From + t over its driver's volatility, less the mean of those.
	residuals [][]float64
	// sample lists the t that scenarios are made of: each once, or those of a resampled window.
	sample          []int
	gains, outcomes []float64
}

// A FilteredDriver is the forecast for one of the book's drivers.
type FilteredDriver struct {
	portfolio.Driver
	// Sigma is the volatility forecast, and Past that of each day of the window.
	Sigma float64
	Past  []float64
	// Ratio is its variance ratio over the horizon, and Drift its mean move.
	Ratio, Drift float64

	members []*rollingWindow // those in force
	tracks  []int            // those of its assets, as indices
	shocks  []float64        // its own residuals, which move its volatility along a path
	stretch float64          // multiplies every move: the root of the Ratio, and in a replicate the error of Sigma
}

// NewFiltered takes the fit records of each of the Members.
func (b *Blend) NewFiltered(book *portfolio.Book, fits []Records, horizon Horizon) *Filtered {
	f := &Filtered{blend: b, book: book.InLogs(), horizon: horizon, days: 1}
	if horizon.Simulate {
		f.days = horizon.Days
	}
	f.tracks, f.residuals = f.book.Tracks(f.days), make([][]float64, len(book.Names))
	for _, driver := range book.Drivers() {
		d := FilteredDriver{Driver: driver}
		for i, track := range f.tracks {
			if slices.Contains(driver.Assets, track.Asset) {
				d.tracks = append(d.tracks, i)
			}
		}
		f.Drivers = append(f.Drivers, d)
	}
	for i, m := range b.Members {
		f.windows = append(f.windows, m.Group.newWindow(book.Driver(i%b.Drivers), fits[i]))
	}
	return f
}

// Forecast makes that of a day.
func (f *Filtered) Forecast(day int) {
	f.filter(day)
	f.reprice()
}

func (f *Filtered) filter(day int) {
	from, to := f.blend.InForce(day)
	f.day, f.From = day, f.blend.Members[from].Group.Schedule.Start(day) // the first member sees furthest back
	for i := range f.Drivers {
		d := &f.Drivers[i]
		d.members = d.members[:0]
		for member := from + i; member < to; member += len(f.Drivers) {
			d.members = append(d.members, f.windows[member])
		}
		d.average(day)
		own := d.members[0].returns()
		d.shocks = standardise(d.shocks, own, d.Past)
		for _, asset := range d.Assets {
			f.residuals[asset] = standardise(f.residuals[asset], f.book.Returns[asset][f.From:day], d.Past)
		}
		d.Ratio, d.Drift = DriverAhead(d.Driver, own, f.days)
		d.stretch = math.Sqrt(d.Ratio)
	}
	f.sample = f.sample[:0]
	for t := range day - f.From {
		f.sample = append(f.sample, t)
	}
}

// DriverAhead returns the variance ratio and the mean of a driver's move over so many days, given a window of its moves.
func DriverAhead(driver portfolio.Driver, moves []float64, days int) (ratio, drift float64) {
	if ratio = diagnose.VarianceRatio(moves, days); driver.Reverts && days > 1 {
		reverting, drift := diagnose.Reversion(moves, days)
		return min(ratio, reverting), drift
	}
	return ratio, 0
}

// average sets Sigma and Past. A day of the window has the mean volatility of the members that see it.
func (d *FilteredDriver) average(day int) {
	d.Sigma = 0
	for i, w := range d.members { // from the longest window to the shortest
		w.moveTo(day)
		w.sigma = w.floored(w.run(false).Sigma)
		d.Sigma += w.sigma / float64(len(d.members))
		sigmas := w.ofSeries.Sigmas()
		if i == 0 {
			d.Past = append(d.Past[:0], sigmas...)
			continue
		}
		seen, weight := d.Past[len(d.Past)-len(sigmas):], 1/float64(i+1)
		for t, sigma := range sigmas {
			seen[t] += weight * (sigma - seen[t])
		}
	}
	if d.Sigma == 0 { // the deltas are nil, or the series does not move, so its days are replayed as they were
		d.Sigma, d.Past = 1, slices.Repeat([]float64{1}, len(d.Past))
	}
	for t, r := range d.members[0].returns() {
		if least := math.Abs(r) / MostMagnified; d.Past[t] < least && d.Past[t] < d.Sigma {
			d.Past[t] = min(least, d.Sigma)
		}
	}
}

// standardise divides moves by their volatilities, and takes out the mean, which says little of the future.
func standardise(into, moves, sigmas []float64) []float64 {
	into = floats.DivTo(list.Sized(into, len(moves)), moves, sigmas)
	floats.AddConst(-stat.Mean(into, nil), into)
	return into
}

func (f *Filtered) reprice() {
	count := len(f.sample)
	if f.horizon.Simulate {
		count = f.blend.paths()
	}
	f.gains = list.Sized(f.gains, count)
	f.book.Drawn(f.day, f.days, f.scenarios(), f.gains)
}

func (b *Blend) paths() int {
	first := b.Members[0]
	return first.Group.Cells[first.Cell].Options.Count(model.Paths)
}

// Outcome returns the distribution of the loss (sign −1) or the gain (+1), valid until f is next used.
func (f *Filtered) Outcome(sign float64) model.Outcome {
	f.outcomes = turn(f.outcomes, sign, f.gains)
	o := model.Outcome{Size: f.book.Scale(f.day), Scale: 1}
	if f.horizon.Simulate {
		o.Shock = shock.Simulated(f.outcomes)
		return o
	}
	root := math.Sqrt(float64(f.horizon.Days))
	if o.Size *= root; f.horizon.Drift {
		o.Location = (root - 1) * stat.Mean(f.outcomes, nil)
	}
	o.Shock = shock.ExtendUnsorted(f.outcomes)
	return o
}

// Average is Outcome, held to the most that the book can lose or gain.
func (f *Filtered) Average(sign float64) model.Average {
	return model.Average{Members: []model.Outcome{f.Outcome(sign)}, Most: f.book.MostLost(f.day, f.horizon.Days, sign)}
}

// Book returns the one that is repriced.
func (f *Filtered) Book() *portfolio.Book { return f.book }

// Gains returns those of every scenario, read-only and in the unit of the window.
func (f *Filtered) Gains() []float64 { return f.gains }

// Scenarios returns those behind all the Gains.
func (f *Filtered) Scenarios() portfolio.Scenarios {
	return f.book.ScenariosOf(f.scenarios()(len(f.gains)), f.days)
}

// Scenario returns the one behind one of the Gains. Unless it is a path, it is that of the day From + index.
func (f *Filtered) Scenario(index int) portfolio.Scenarios {
	const batch = 1000
	next := f.scenarios()
	for ; index > 0; index -= min(index, batch) {
		next(min(index, batch))
	}
	return f.book.ScenariosOf(next(1), f.days)
}

// filteredCost returns the nanoseconds of one forecast.
func (b *Blend) filteredCost(book *portfolio.Book, window float64, horizon Horizon) float64 {
	const ofMember, ofAsset = 12, 3 // for each day of the window, or of a path
	ofDay, scenarios := float64(ofMember*len(b.Members)+ofAsset*len(book.Names)), window
	cost := window * ofDay
	if horizon.Simulate {
		scenarios = float64(b.paths())
		cost += scenarios * float64(horizon.Days) * ofDay
	}
	return cost + scenarios*book.DrawnCost()
}

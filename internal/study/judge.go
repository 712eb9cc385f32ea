package study

import (
	"encoding/json"
	"math"
	"slices"

	"varlab/internal/backtest"
	"varlab/internal/figure"
	"varlab/internal/forecast"
	"varlab/internal/model"
	"varlab/internal/notice"
)

// A judgement is a model's report without its day-by-day series, and its notes without its label.
type judgement struct {
	Report    *ModelReport
	Notes     []notice.Note
	Residuals *Diagnosis `json:",omitempty"`
	// Flat says for each level that tomorrow's window does not vary.
	Flat []bool

	// The rest is for FiguresOnly. The columns after the judgement are then each level's VaR and ES, and any log-likelihoods.
	WithoutES          []bool `json:",omitempty"`
	LastFit, LastShape []byte `json:",omitempty"`
}

// label gives the model its place and its label, and returns its notes.
func (j judgement) label(index int, label string) (notes []notice.Note) {
	j.Report.Index, j.Report.Label, j.Report.Residuals = index, label, j.Residuals
	for _, note := range j.Notes {
		notes = append(notes, note.On(index, label))
	}
	return notes
}

// judge returns a model's judgement, packed.
func (r *Result) judge(index int) ([]byte, error) {
	report := &ModelReport{Model: r.models[index].Name}
	verdict := judgement{Report: report, Residuals: r.diagnoseResiduals(index)}
	for level := range r.levelCount() {
		flags := r.flags(index, level)
		report.Levels = append(report.Levels, r.judgeLevel(index, level))
		verdict.Flat = append(verdict.Flat, flags != nil && flags[len(r.loss)]&model.Flat != 0)
	}
	report.FallbackDays, verdict.Notes = r.noteModel(index)
	report.Fallbacks = len(report.FallbackDays)
	if r.plan.Detail&Tests != 0 {
		r.testJointly(index, report)
	}
	if r.plan.Detail&Fits != 0 {
		r.models[index].describe(r, report)
	}
	var columns [][]float64
	if r.plan.Detail&FiguresOnly != 0 {
		columns = r.stowFigures(index, &verdict)
	}
	return pack(verdict, columns)
}

func (r *Result) judgeLevel(index, level int) *LevelReport {
	side, asked := r.split(level)
	f, tomorrow := r.forecasts(index, level), len(r.loss)
	entry := &LevelReport{
		Level: r.Settings.Levels[asked], Side: r.Settings.Sides()[side],
		Next: Next{VaR: figure.Number(f.valueAtRisk[tomorrow]), ES: figure.Number(f.es[tomorrow]), Warnings: r.Warnings(index, level, tomorrow)},
	}
	explainGaps(entry, f)
	switch {
	case !slices.Contains(r.plan.followed(), level):
		entry.Verdict, entry.ESVerdict, entry.ESReason = backtest.Untested, backtest.Untested, ""
	case !r.plan.testsApart():
		entry.Result = r.test(index, level)
	}
	return entry
}

func (r *Result) test(index, level int) backtest.Result {
	if r.plan.Detail&Tests != 0 {
		return backtest.Full(r.Series(index, level), r.Options())
	}
	return backtest.Quick(r.Series(index, level), r.Options())
}

// stowFigures takes what FiguresOnly keeps out of the records, and returns the columns of it.
func (r *Result) stowFigures(index int, verdict *judgement) (columns [][]float64) {
	for _, level := range r.plan.followed() {
		f := r.forecasts(index, level)
		columns, verdict.WithoutES = append(columns, f.valueAtRisk, f.es), append(verdict.WithoutES, f.withoutES)
	}
	if g := r.tomorrowsGroup(index); g != nil {
		fit, shape := r.roll(g).Tomorrow()
		verdict.LastFit, verdict.LastShape = fit.Append(nil), shape.Append(nil)
	}
	return append(columns, r.logLikelihoods(index))
}

// restoreFigures is the inverse of stowFigures. It returns the log-likelihoods.
func (r *Result) restoreFigures(index int, verdict judgement, columns []float64) []float64 {
	n := len(r.Periods)
	for i, level := range r.plan.followed() {
		r.combined[[2]int{index, level}] = forecasts{valueAtRisk: columns[:n:n], es: columns[n : 2*n : 2*n], withoutES: verdict.WithoutES[i]}
		columns = columns[2*n:]
	}
	if g := r.tomorrowsGroup(index); g != nil {
		r.keepRoll(g, forecast.Unpack(verdict.LastFit), forecast.Unpack(verdict.LastShape), forecast.Records{})
	}
	return columns
}

// tomorrowsGroup returns the group behind a model's next distribution, or nil if it forecasts none.
func (r *Result) tomorrowsGroup(index int) *group {
	if c := r.cells(index); c.hasDistribution() {
		return c.inForce(r.Study, r.schedule.Last)[0].group
	}
	return nil
}

// logLikelihoods returns nil unless the detail asks for the fits, and the model has a likelihood.
func (r *Result) logLikelihoods(index int) []float64 {
	c := r.cells(index)
	if r.plan.Detail&Fits == 0 || !c.hasDistribution() || c.parts[0].group.parameters == 0 {
		return nil
	}
	return c.total(r, func(roll *forecast.Roll, _ part) []float64 { return roll.LogLikelihoods() })
}

// assembleModel reads a model's judgement, and adds its day-by-day series.
func (r *Result) assembleModel(index int) (verdict judgement, err error) {
	columns, err := unpack(r.results[r.plan.judgeStep(index).Key], &verdict)
	if err != nil || r.plan.Detail == VerdictsOnly {
		return verdict, err
	}
	var logLikelihoods []float64
	if r.flat[index] = verdict.Flat; r.lean {
		logLikelihoods = r.restoreFigures(index, verdict, columns)
	} else {
		logLikelihoods = r.logLikelihoods(index)
	}
	tested := len(r.loss)
	for _, i := range r.plan.followed() {
		level, f := verdict.Report.Levels[i], r.forecasts(index, i)
		level.VaR, level.ES = figure.NewColumn(f.valueAtRisk[:tested]), figure.NewColumn(f.es[:tested])
		if r.plan.testsApart() {
			if err := json.Unmarshal(r.results[r.plan.testStep(index, i).Key], &level.Result); err != nil {
				return verdict, err
			}
		}
	}
	if len(logLikelihoods) > 0 {
		verdict.Report.LogLikelihoods = new(figure.NewColumn(logLikelihoods[:tested]))
		if slices.ContainsFunc(logLikelihoods[:tested], math.IsNaN) {
			verdict.Report.LogLikelihoodsReason = "A window that does not vary has no likelihood. Nor has sum-difference GARCH; CCC and DCC have one only on refit days, for a regular matrix and a joint fit."
		}
	}
	return verdict, nil
}

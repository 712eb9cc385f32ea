package plan

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/study/settings"
)

// A Companion is a forecast beside the study's own: of other holdings, or at the level and horizon of a limit.
type Companion struct {
	settings.Others
	// Watch, if set, asks for the VaR that it limits, on every day. Otherwise only tomorrow's figures are wanted.
	Watch *settings.Limit
}

// Alternative gives weights without a value that of the study's holdings, so that the two can be compared.
func (s *Study) Alternative(other settings.Others) Companion {
	worth := s.Book.NetValue(s.Book.Days())
	if other.Positions == nil && other.Shares == nil && other.Value == nil && s.Book.Money {
		if other.Value = s.Settings.Portfolio.Value; other.Value == nil && !math.IsNaN(worth) {
			other.Value = &worth
		}
	}
	return Companion{Others: other}
}

// BookOf opens other holdings on the study's data.
func (s *Study) BookOf(holdings portfolio.Holdings) (*portfolio.Book, error) {
	other := &Study{Settings: s.Settings, Data: s.Data}
	other.Settings.Portfolio = holdings
	err := other.openBook()
	return other.Book, err
}

// Beside returns the study of a companion under one of the models. If there is none, it gives the reason, or an
// error if that lies in the user's settings.
func (s *Study) Beside(c Companion, index int) (own *Study, reason string, err error) {
	m := s.Settings.Models[index]
	if m.ReadsFile() {
		return nil, "Forecasts from the file are of your holdings alone, as they stand.", nil
	}
	asked := s.Settings.Bare()
	asked.Portfolio, asked.Models, asked.Interval, asked.WarmUp = c.Holdings, []settings.Model{m}, nil, 0
	if asked.Regime == "all" { // otherwise other holdings keep other days
		asked.WarmUp = s.Schedule.First
	}
	if w := c.Watch; w != nil {
		asked.Levels, asked.Side, asked.Horizon, asked.Overlap, asked.EveryDay = []float64{w.Level}, settings.Loss, w.Horizon, true, true
	}
	own, err = New(s.Data, asked)
	// An automatic mean is chosen on the first window, which must therefore stay.
	if err == nil && c.Watch == nil && m.Options.Word(model.Mean) != model.AutoMean {
		asked.WarmUp = own.Models[0].Schedule.LastRun()
		own, err = New(s.Data, asked)
	}
	if problem, ok := errors.AsType[*notice.Problem](err); ok && (c.Setting == "" || c.Path(problem.Setting) == problem.Setting) {
		return nil, problem.Message, nil
	} else if err != nil {
		return nil, "", c.Blame(err)
	}
	if stated := m.StatedSize(); stated != "" && !floats.EqualApprox(own.Book.Series(), s.Book.Series(), 1e-9) {
		return nil, "The stated " + stated + " is that of your holdings, and says nothing of any others.", nil
	}
	return own, "", c.question(*own, s.Book.Currency)
}

// question returns the doubts about holdings that the user has stated, or nil.
// Holdings that name no currency are read in that of the user's own.
func (c Companion) question(own Study, currency string) error {
	if c.Setting == "" {
		return nil
	}
	own.Book = new(*own.Book)
	own.Book.Currency = cmp.Or(own.Book.Currency, currency)
	spots := own.doubts()
	for i, spot := range spots {
		spots[i].Message = c.Label + ": " + spot.Message
		for j, answer := range spot.Answers {
			spot.Answers[j].Setting = c.Path(answer.Setting)
		}
	}
	if spots == nil {
		return nil
	}
	return notice.Ask(spots)
}

// Contenders returns the models that may turn out to be recommended.
func (s *Study) Contenders() (models []int) {
	for i := range s.Models {
		if headline := s.Settings.Headline(); headline < 0 || i == headline {
			models = append(models, i)
		}
	}
	return models
}

// NeedsOf returns the needs of some companions, under each of some models.
func (s *Study) NeedsOf(companions []Companion, models []int) (needs []Need, err error) {
	for _, c := range companions {
		for _, index := range models {
			own, _, err := s.Beside(c, index)
			if err != nil {
				return nil, err
			}
			if own == nil {
				continue
			}
			need := Need{Settings: own.Settings}
			if c.Watch == nil {
				need.Detail = VerdictsOnly
			}
			needs = append(needs, need)
		}
	}
	return needs, nil
}

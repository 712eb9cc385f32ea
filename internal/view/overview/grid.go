package overview

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model/catalogue"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// Verdicts stand beside the models where the user chooses them.
type Verdicts struct {
	// Cells are by name for the grid, such as "garch/t", and by place in the settings for the chosen models.
	// One that is pending, or that models several assets when there is only one, is absent.
	Cells map[string]Verdict `json:"cells"`
	// Caption says what was tested.
	Caption string `json:"caption"`
}

// A Verdict is that of one model.
type Verdict struct {
	Tone export.Tone `json:"tone,omitempty"`
	Text string      `json:"text"`
	// Finding gives the reason in a sentence.
	Finding string `json:"finding"`
	// A chosen model also has Text in full, its next VaR, and any reason to distrust that.
	Label   string `json:"label,omitempty"`
	VaR     string `json:"var,omitempty"`
	Warning string `json:"warning,omitempty"`
}

func verdictOf(level *report.LevelReport) Verdict {
	cell := present.ShortConclusionCell(level.Result)
	return Verdict{Tone: cell.Tone, Text: cell.Text, Finding: level.Wording().Text}
}

// chosen gives the next VaR and the verdict of each model in the settings.
func chosen(r *report.Result, q section.Question) Verdicts {
	verdicts := Verdicts{Cells: map[string]Verdict{}}
	for _, model := range r.Report.Models {
		level := model.Levels[present.LevelAsked(q, r.Settings)]
		verdict := verdictOf(level)
		verdict.Label, verdict.Warning = level.Wording().Label, present.NextWarnings(level)
		verdict.VaR = section.AmountCell(r.Unit(), level.Next.VaR).Text
		next := level.Next.Reason
		if level.Next.VaR.Defined() {
			next = "The next VaR is " + verdict.VaR + "."
		}
		verdict.Finding = next + " " + verdict.Finding
		verdicts.Cells[strconv.Itoa(model.Index)] = verdict
		verdicts.Caption = fmt.Sprintf("A ticked model shows its %s VaR for %s over %s, and its verdict.",
			figure.LevelText(level.Level), strings.ToLower(present.Plural(level.Side)), present.NextSpan(r.Study))
	}
	return verdicts
}

// gridCells returns the cells that suit the book. Those that the user has
// ticked keep their options.
func gridCells(s *plan.Study) []settings.Model {
	var cells []settings.Model
	for _, entry := range catalogue.Entries() {
		cell := settings.Model{Name: entry.Name}
		if !entry.InGrid() || cell.MultiAsset() && len(s.Book.Names) == 1 {
			continue
		}
		if i := slices.IndexFunc(s.Settings.Models, func(m settings.Model) bool { return m.Name == entry.Name }); i >= 0 {
			cell = s.Settings.Models[i]
		}
		cells = append(cells, cell)
	}
	return cells
}

// whyNotRun says what a cell lacks in a study's data, or "".
func whyNotRun(s *plan.Study, cell settings.Model) string {
	if cell.NeedsRanges() && !s.Book.HasRanges() {
		return "It needs the highs and lows of one asset."
	}
	if why := s.WhyNotActual(cell); why != "" {
		return "It " + why + ", so it cannot take actual returns over the horizon."
	}
	if needed := s.MinWindow(cell); needed > int(*s.Settings.Window) {
		return "It needs a window of " + notice.Counted(needed, s.Noun()) + "."
	}
	return ""
}

func gridNeeds(base *plan.Study, q section.Question) ([]plan.Need, error) {
	// Forecasts from a file have no window, so the window is taken from a study of the default models.
	asked := present.Narrowed(q, base.Settings)
	asked.Models = nil
	plain, err := plan.New(base.Data, asked)
	if err != nil {
		return nil, err
	}
	asked.Window = plain.Settings.Window
	asked.Models = slices.DeleteFunc(gridCells(base), func(m settings.Model) bool { return whyNotRun(plain, m) != "" })
	// Over hundreds of assets the multi-asset models are beyond a study's limits, and the rest can still run.
	if _, err := plan.New(base.Data, asked); err != nil {
		asked.Models = slices.DeleteFunc(asked.Models, settings.Model.MultiAsset)
	}
	return []plan.Need{{Settings: asked, Detail: plan.VerdictsOnly}}, nil
}

func grid(results []*report.Result, _ section.Question) (any, error) {
	r := results[0]
	verdicts := Verdicts{Cells: map[string]Verdict{}}
	for _, cell := range gridCells(r.Study) {
		if reason := whyNotRun(r.Study, cell); reason != "" {
			verdicts.Cells[cell.Name] = Verdict{Text: "not run", Finding: reason}
		} else if !slices.ContainsFunc(r.Settings.Models, func(m settings.Model) bool { return m.Name == cell.Name }) {
			verdicts.Cells[cell.Name] = Verdict{Text: "not run", Finding: "With so many assets it would take too long. Refit less often."}
		}
	}
	for _, model := range r.Report.Models {
		level := model.Levels[0]
		verdicts.Cells[model.Model] = verdictOf(level)
		verdicts.Caption = present.Plural(level.Side) + " at " + figure.LevelText(level.Level) + ", on " + notice.Counted(level.Days, r.TestedNoun())
	}
	return verdicts, nil
}

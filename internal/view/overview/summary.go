package overview

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// A terminal collects lines of text.
type terminal present.Text

// line folds a paragraph at spaces. Its first line starts with the prefix, and the rest are indented as far.
func (t *terminal) line(prefix, paragraph string) {
	const width = 100
	line, gap := prefix, ""
	for word := range strings.FieldsSeq(export.OneLine(paragraph)) {
		if gap != "" && utf8.RuneCountInString(line+word) >= width {
			t.Text += line + "\n"
			line, gap = strings.Repeat(" ", len(prefix)), ""
		}
		line, gap = line+gap+word, " "
	}
	t.Text += line + "\n"
}

func (t *terminal) notes(notes []notice.Note, severity notice.Severity, prefix string) {
	for _, note := range notes {
		if note.Severity == severity {
			t.line(prefix, note.Message)
		}
	}
}

const warningPrefix = "Warning: "

func (t *terminal) table(table *export.Table, remarks []notice.Note) {
	t.Text += "\n" + table.Plain()
	t.notes(remarks, notice.Info, "  ")
}

// summary is the overview for a terminal: the warnings, the conclusion at the usual level, and a table for each level.
func summary(r *report.Result, _ section.Question) *terminal {
	t, notes := new(terminal), slices.DeleteFunc(slices.Clone(r.Report.Data.Notes), qualifiesHeadline)
	r.AddChances()
	t.line("", dataSentence(r))
	t.notes(notes, notice.Warning, warningPrefix)
	for _, side := range r.Settings.Sides() {
		t.Text += "\n"
		index := present.LevelAsked(section.Question{}.With("side", side), r.Settings)
		focusOn(r, r.Report.Models[r.Recommended(index).Model], index).conclude(t)
	}
	for index := range r.Report.Models[0].Levels {
		t.table(summaryTable(r, index), nil)
		for _, model := range r.Report.Models {
			remarks := present.NextNotes(model.Label, model.Levels[index:index+1])
			t.notes(remarks, notice.Warning, "  "+warningPrefix)
			t.notes(remarks, notice.Info, "  ")
		}
		if r.Settings.Interval != nil {
			t.table(intervalTable(r, index))
		}
	}
	if slices.ContainsFunc(notes, func(note notice.Note) bool { return note.Severity == notice.Info }) {
		t.Text += "\nNotes\n"
		t.notes(notes, notice.Info, "  - ")
	}
	return t
}

// conclude answers the first screen's questions in words alone.
func (f focus) conclude(t *terminal) {
	if f.level.Next.VaR.Defined() {
		t.line("", f.holdings()+" "+f.when()+", by "+f.model.Label+":")
		for _, key := range f.figures() {
			t.line("  ", key.Label+": "+strings.Join(append([]string{key.Value}, key.Details...), "; "))
		}
		t.notes(f.level.Next.Warnings, notice.Warning, "  "+warningPrefix)
		for _, note := range f.headlineNotes() {
			t.line("  ", note.Message)
		}
		t.line("", riskSentence(f.unit, f.Noun(), f.Settings.Horizon, f.level))
	}
	t.line("", f.whyThisModel())
	if f.tested() {
		t.line("", f.record())
	}
	for _, chance := range f.chancesOf(f.model) {
		t.line("", f.chanceSentence(chance))
	}
	if len(f.Settings.LossAbove) > 0 && len(f.Report.Models) > 1 {
		t.table(f.chanceTable())
	}
}

func dataSentence(r *report.Result) string {
	const mostNames = 8
	data := r.Report.Data
	held := strings.Join(data.Assets, ", ")
	if len(data.Assets) > mostNames {
		held = notice.Grouped(len(data.Assets)) + " series"
	}
	sentence := held + ": " + notice.Counted(data.Observations, r.Data.Period.Adjective()+" return")
	if data.First != nil {
		sentence += fmt.Sprintf(" from %s to %s", *data.First, *data.Last)
	}
	if window := r.Settings.Window; window != nil && r.Settings.Expanding {
		sentence += ", with a window that grows from " + notice.Grouped(int(*window))
	} else if window != nil {
		sentence += ", with a window of " + notice.Grouped(int(*window))
	}
	return sentence + "."
}

// summaryTable puts the next period's VaR and ES before the columns of present.VerdictTable.
func summaryTable(r *report.Result, index int) *export.Table {
	first, u := r.Report.Models[0].Levels[index], r.Unit()
	title := fmt.Sprintf("%s at %s: the forecast for %s", present.Plural(first.Side), figure.LevelText(first.Level), present.NextSpan(r.Study))
	verdicts, width := present.VerdictTable(r, index), 1
	if first.Days > 0 {
		title += ", and the backtest on " + notice.Counted(first.Days, r.TestedNoun())
		width = len(verdicts.Columns)
	}
	table := export.NewTable("summary", title, "Model", "VaR", "ES")
	table.Columns = append(table.Columns, verdicts.Columns[1:width]...)
	for i, model := range r.Report.Models {
		table.Add(slices.Concat([]export.Cell{present.ModelCell(model)}, present.NextCells(u, model.Levels[index]), verdicts.Rows[i][1:width])...)
	}
	return present.WithWarnings(table, func(row int) []*report.LevelReport { return r.Report.Models[row].Levels[index : index+1] })
}

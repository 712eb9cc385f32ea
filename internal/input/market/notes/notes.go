// Package notes collects what the user is told about the reading of their files.
package notes

import (
	"fmt"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/request"
)

// How many names a note and a problem list before they count the rest.
const (
	FewNames  = 5
	ManyNames = 40
)

// A Topic is a kind of note. Its Message has one %s, for the cases.
type Topic = notice.Note

// Routine returns a topic that gives no cause to doubt the figures.
func Routine(code, text string) Topic { return Topic{Severity: notice.Info, Code: code, Message: text} }

// warning returns a topic for something that may make the figures wrong, and that no answer from the user could
// correct.
func warning(code, text string) Topic {
	return Topic{Severity: notice.Warning, Code: code, Message: text}
}

// How the files were read.
var (
	Columns      = Routine("columns", "Used %s.")
	TotalReturn  = Routine("columns", "Used the returns in %s, whose changes leave out dividends, splits or deposits.")
	MonthGrid    = Routine("grid", "A grid with a column for each month was read as one series: %s.")
	LeftOut      = Routine("left-out", "Not used: %s.")
	Sheet        = Routine("sheet", "Read sheet %s.")
	Encoding     = Routine("encoding", "The text is not Unicode, and was read as %s. Choose another encoding if names look wrong.")
	Decimal      = Routine("decimal", "Nothing in the file proves its decimal mark: took %s.")
	DateOrder    = Routine("date-order", "Dates were read %s.")
	Epoch        = Routine("epoch", "Epoch times have no zone, and were read %s.")
	Midnight     = Routine("midnight", "The times are midnights east of Greenwich, written in UTC, and were given their local day: %s.")
	NoDates      = Routine("no-dates", "No dates in %s.")
	Footer       = Routine("footer", "Rows around the data were left out: %s.")
	Losses       = Routine("losses", "Positive values were taken as losses in %s.")
	Missing      = Routine("missing", "Missing values were taken as gaps: %s.")
	MissingCode  = Routine("missing-code", "Codes such as -99.99 and -999 were taken as gaps: %s.")
	Zero         = Routine("zero", "Prices of zero were taken as gaps: %s.")
	Repeat       = Routine("duplicate", "Identical duplicate rows were counted once: %s.")
	Weekend      = Routine("weekend", "Weekend rows were kept, and count as days: %s.")
	Pause        = Routine("gap", "Pauses in trading, each taken as one step: %s.")
	SkippedGap   = Routine("gap", "The move across a long gap between dates was left out: %s.")
	Backfill     = Routine("backfill", "A series that starts late was given a past, from its beta on the other holdings and its own residuals drawn at random: %s.")
	BrieflyStale = Routine("stale", "Values that stand still: %s. The data was not changed.")
	Unreadable   = Routine("unreadable", "Cells that are not numbers were taken as gaps: %s.")
	LogHeader    = Routine("log", "The header of %s says log returns, and they are used as simple returns.")

	Intraday = map[string]Topic{
		request.Prices:  Routine("intraday", "Intraday rows in %s: the last price of each day was used."),
		request.Returns: Routine("intraday", "Intraday rows in %s: the returns of each day were compounded."),
		request.PnL:     Routine("intraday", "Intraday rows in %s: the amounts of each day were added up."),
	}
)

// What may be wrong with them.
var (
	Unsorted = warning("unsorted", "The rows were not in order of date and were sorted; check the date in %s.")
	Undated  = warning("undated", "Rows with a value but no date were left out: %s.")
	Overlap  = warning("conflict", "The joined files disagree, and the later file was used: %s.")
	Stale    = warning("stale", "Stale values, which make risk look low: %s. The data was not changed.")
	Conflict = map[string]Topic{
		"last":  warning("conflict", "Duplicate dates with conflicting values; the last row was kept: %s."),
		"first": warning("conflict", "Duplicate dates with conflicting values; the first row was kept: %s."),
		"sum":   Routine("conflict", "Values with the same date were added up: %s."),
	}
)

// List gathers cases under their topics, so that any amount of data gives a
// few short notes.
type List struct {
	Whole  []notice.Note // the complete notes, which are not grouped with others
	topics []*Cases
}

// Cases are those of one topic, of which only the first are described.
type Cases struct {
	Topic
	cases []string
	count int
	seen  map[[2]int]bool // by file and row
}

func (f *List) of(t Topic) *Cases {
	for _, found := range f.topics {
		if found.Code == t.Code && found.Severity == t.Severity && found.Message == t.Message {
			return found
		}
	}
	f.topics = append(f.topics, &Cases{Topic: t, seen: map[[2]int]bool{}})
	return f.topics[len(f.topics)-1]
}

// Add counts a case, and describes it only if it is among the first.
func (f *List) Add(t Topic, describe func() string) *Cases {
	found := f.of(t)
	if found.count++; found.count <= FewNames {
		found.cases = append(found.cases, describe())
	}
	return found
}

// AddOnce counts a row once, however many series it has.
func (f *List) AddOnce(t Topic, file int, row int32, describe func() string) {
	if seen, key := f.of(t).seen, ([2]int{file, int(row)}); !seen[key] {
		seen[key] = true
		f.Add(t, describe)
	}
}

func (f *List) Addf(t Topic, format string, args ...any) *Cases {
	return f.Add(t, func() string { return fmt.Sprintf(format, args...) })
}

// Offer names the setting that answers the note. If the cases need different
// settings, such as one for each file, the note offers no choices.
func (f *Cases) Offer(setting string, choices ...notice.Choice) {
	if f.Setting == "" {
		f.Setting, f.Choices = setting, choices
	} else if f.Setting != setting {
		f.Setting, f.Choices = "input", nil
	}
}

// Note adds a complete note.
func (f *List) Note(n notice.Note) { f.Whole = append(f.Whole, n) }

// All returns the complete notes, and then one for each topic.
func (f *List) All() []notice.Note {
	all := slices.Clone(f.Whole)
	for _, found := range f.topics {
		note := found.Topic
		note.Message = fmt.Sprintf(note.Message, notice.ListedOf(found.cases, found.count, "; "))
		all = append(all, note)
	}
	return all
}

package market

import (
	"fmt"

	"varlab/internal/base/notice"
)

// How many names a note and a problem list before they count the rest.
const (
	fewNames  = 5
	manyNames = 40
)

// A topic is a kind of note. Its text has one %s, for the cases.
type topic struct {
	severity   notice.Severity
	code, text string
}

func routine(code, text string) topic { return topic{notice.Info, code, text} }

// A warning is for what may make the figures wrong, where no answer would mend them.
func warning(code, text string) topic { return topic{notice.Warning, code, text} }

func graded(matters bool, serious, mild topic) topic {
	if matters {
		return serious
	}
	return mild
}

// How the files were read.
var (
	columnsNote     = routine("columns", "Used %s.")
	totalReturnNote = routine("columns", "Used the returns in %s, whose changes leave out dividends, splits or deposits.")
	gridNote        = routine("grid", "A grid with a column for each month was read as one series: %s.")
	leftOutNote     = routine("left-out", "Not used: %s.")
	sheetNote       = routine("sheet", "Read sheet %s.")
	encodingNote    = routine("encoding", "The text is not Unicode, and was read as %s. Choose another encoding if names look wrong.")
	decimalNote     = routine("decimal", "Nothing in the file proves its decimal mark: took %s.")
	orderNote       = routine("date-order", "Dates were read %s.")
	epochNote       = routine("epoch", "Epoch times have no zone, and were read %s.")
	midnightNote    = routine("midnight", "The times are midnights east of Greenwich, written in UTC, and were given their local day: %s.")
	noDatesNote     = routine("no-dates", "No dates in %s.")
	footerNote      = routine("footer", "Rows around the data were left out: %s.")
	lossesNote      = routine("losses", "Positive values were taken as losses in %s.")
	missingNote     = routine("missing", "Missing values were taken as gaps: %s.")
	codeNote        = routine("missing-code", "Codes such as -99.99 and -999 were taken as gaps: %s.")
	zeroNote        = routine("zero", "Prices of zero were taken as gaps: %s.")
	repeatNote      = routine("duplicate", "Identical duplicate rows were counted once: %s.")
	weekendNote     = routine("weekend", "Weekend rows were kept, and count as days: %s.")
	pauseNote       = routine("gap", "Pauses in trading, each taken as one step: %s.")
	skippedGapNote  = routine("gap", "The move across a long gap between dates was left out: %s.")
	backfillNote    = routine("backfill", "A series that starts late was given a past, from its beta on the other holdings and its own residuals drawn at random: %s.")
	stillNote       = routine("stale", "Values that stand still: %s. The data was not changed.")
	wordsNote       = routine("unreadable", "Cells that are not numbers were taken as gaps: %s.")
	logNote         = routine("log", "The header of %s says log returns, and they are used as simple returns.")

	intradayNotes = map[string]topic{
		Prices:  routine("intraday", "Intraday rows in %s: the last price of each day was used."),
		Returns: routine("intraday", "Intraday rows in %s: the returns of each day were compounded."),
		PnL:     routine("intraday", "Intraday rows in %s: the amounts of each day were added up."),
	}
)

// What may be wrong with them.
var (
	unsortedNote  = warning("unsorted", "The rows were not in order of date and were sorted; check the date in %s.")
	undatedNote   = warning("undated", "Rows with a value but no date were left out: %s.")
	overlapNote   = warning("conflict", "The joined files disagree, and the later file was used: %s.")
	staleNote     = warning("stale", "Stale values, which make risk look low: %s. The data was not changed.")
	conflictNotes = map[string]topic{
		"last":  warning("conflict", "Duplicate dates with conflicting values; the last row was kept: %s."),
		"first": warning("conflict", "Duplicate dates with conflicting values; the first row was kept: %s."),
		"sum":   routine("conflict", "Values with the same date were added up: %s."),
	}
)

// findings gathers cases under their topics, so that any amount of data gives a
// few short notes.
type findings struct {
	list []*finding
}

type finding struct {
	topic
	cases []string
	count int
	seen  map[rowOf]bool

	setting string
	choices []notice.Choice
}

type rowOf struct {
	source *source
	row    int32
}

func (f *findings) of(t topic) *finding {
	for _, found := range f.list {
		if found.topic == t {
			return found
		}
	}
	f.list = append(f.list, &finding{topic: t, seen: map[rowOf]bool{}})
	return f.list[len(f.list)-1]
}

// add counts a case, and describes it only if it is among the first.
func (f *findings) add(t topic, describe func() string) *finding {
	found := f.of(t)
	if found.count++; found.count <= fewNames {
		found.cases = append(found.cases, describe())
	}
	return found
}

// addOnce counts a row once, however many series it has.
func (f *findings) addOnce(t topic, s *source, row int32, describe func() string) {
	if seen, key := f.of(t).seen, (rowOf{s, row}); !seen[key] {
		seen[key] = true
		f.add(t, describe)
	}
}

func (f *findings) addf(t topic, format string, args ...any) *finding {
	return f.add(t, func() string { return fmt.Sprintf(format, args...) })
}

// offer names the setting that answers the note. Where the cases call for
// different settings, one a file, no button answers them all.
func (f *finding) offer(setting string, choices ...notice.Choice) {
	if f.setting == "" {
		f.setting, f.choices = setting, choices
	} else if f.setting != setting {
		f.setting, f.choices = "input", nil
	}
}

func (f *findings) notes() (notes []notice.Note) {
	for _, found := range f.list {
		note := notice.Notef(found.code, found.text, notice.ListedOf(found.cases, found.count, "; "))
		note.Severity = found.severity
		notes = append(notes, note.At(found.setting, found.choices...))
	}
	return notes
}

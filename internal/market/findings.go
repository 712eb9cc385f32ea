package market

import (
	"fmt"

	"varlab/internal/notice"
)

// How many names a note and a problem list before they count the rest.
const (
	fewNames  = 5
	manyNames = 40
)

// A topic is a kind of note. Its text has one %s, for the cases.
type topic struct{ code, text string }

var (
	columnsNote    = topic{"columns", "Used %s. Set input.columns to choose others."}
	leftOutNote    = topic{"left-out", "Not used: %s."}
	sheetNote      = topic{"sheet", "Read sheet %s. Set input.sheet to choose another."}
	encodingNote   = topic{"encoding", "The text is not Unicode, and was read as %s. Set input.encoding if names look wrong."}
	decimalNote    = topic{"decimal", "Nothing in the file proves its decimal mark: took %s. Set input.decimal if not."}
	orderNote      = topic{"date-order", "Dates were read %s."}
	epochNote      = topic{"epoch", "Epoch times have no zone, and were read %s."}
	noDatesNote    = topic{"no-dates", "No dates in %s."}
	footerNote     = topic{"footer", "Rows around the data were left out: %s."}
	unsortedNote   = topic{"unsorted", "The rows were not in order of date and were sorted; check the date in %s."}
	lossesNote     = topic{"losses", "Positive values were taken as losses in %s. Set input.losses to false if they are gains."}
	undatedNote    = topic{"undated", "Rows without a date were left out: %s."}
	missingNote    = topic{"missing", "Missing values were taken as gaps: %s."}
	codeNote       = topic{"missing-code", "Codes such as -99.99 and -999 were taken as gaps: %s."}
	zeroNote       = topic{"zero", "Prices of zero were taken as gaps: %s."}
	unreadableNote = topic{"unreadable", "Cells that are not numbers were taken as gaps: %s."}
	repeatNote     = topic{"duplicate", "Identical duplicate rows were counted once: %s."}
	overlapNote    = topic{"conflict", "The joined files disagree, and the later file was used: %s."}
	splitNote      = topic{"split", "Possible unadjusted split: %s. The data was not changed; use adjusted prices if it is one."}
	spikeNote      = topic{"spike", "A spike that reverses the next day may be a wrong value: %s. The data was not changed."}
	staleNote      = topic{"stale", "Stale values, which make risk look low: %s. The data was not changed."}
	gapNote        = topic{"gap", "Long gaps between dates, each taken as one step: %s."}
	weekendNote    = topic{"weekend", "Weekend rows were kept, and count as days: %s."}
	doubtNote      = topic{"doubtful-kind", "Check input.kind: %s."}

	conflictNotes = map[string]topic{
		"last":  {"conflict", "Duplicate dates with conflicting values; the last row was kept: %s. Set input.duplicates for another rule."},
		"first": {"conflict", "Duplicate dates with conflicting values; the first row was kept: %s."},
		"sum":   {"conflict", "Values with the same date were added up: %s."},
	}
	intradayNotes = map[string]topic{
		Prices:  {"intraday", "Intraday rows in %s: the last price of each day was used."},
		Returns: {"intraday", "Intraday rows in %s: the returns of each day were compounded."},
		PnL:     {"intraday", "Intraday rows in %s: the amounts of each day were added up."},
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
func (f *findings) add(t topic, describe func() string) {
	found := f.of(t)
	if found.count++; found.count <= fewNames {
		found.cases = append(found.cases, describe())
	}
}

// addOnce counts a row once, however many series it has.
func (f *findings) addOnce(t topic, s *source, row int32, describe func() string) {
	if seen, key := f.of(t).seen, (rowOf{s, row}); !seen[key] {
		seen[key] = true
		f.add(t, describe)
	}
}

func (f *findings) addf(t topic, format string, args ...any) {
	f.add(t, func() string { return fmt.Sprintf(format, args...) })
}

func (f *findings) notes() (notes []notice.Note) {
	for _, found := range f.list {
		notes = append(notes, notice.Notef(found.code, found.text, notice.ListedOf(found.cases, found.count, "; ")))
	}
	return notes
}

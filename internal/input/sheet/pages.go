package sheet

import (
	"slices"
	"sort"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
)

// A page is a sheet of a workbook, a table of a web page or a text file in an archive.
type page struct {
	name   string
	hidden bool
	size   int
	read   func() (*Table, *notice.Problem)
}

const (
	// coverRatio: a page this many times smaller than the largest is likely a cover or notes.
	coverRatio = 4
	// seriesRows is how many rows make a table a series beyond doubt.
	seriesRows = 20
	// orderedRows is how many rows are looked at to see whether dates run one way.
	orderedRows = 100
	// pagesNamed is how many pages a message lists.
	pagesNamed = 20
)

// choosePage reads the page that is asked for, or else the likeliest that holds data.
func choosePage(pages []page, wanted string) (*Table, *notice.Problem) {
	names := list.Mapped(pages, func(p page) string { return p.name })
	read := func(p page) (*Table, *notice.Problem) {
		t, problem := p.read()
		t.Sheet, t.Sheets = p.name, names
		return t, problem
	}
	if wanted == "" {
		return firstWithData(likeliestFirst(pages), read)
	}
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) }); i >= 0 {
		return read(pages[i])
	}
	t := newTable()
	t.Sheets = names
	return t, notice.Problemf("sheet", "There is no sheet %q. Choose one of: %s.",
		wanted, notice.Listed(names, pagesNamed)).At("input.sheet", NameChoices(names)...)
}

// NameChoices offers each of some sheets or columns under its own name.
func NameChoices(names []string) []notice.Choice {
	return list.Mapped(names, func(name string) notice.Choice { return notice.Choice{Label: name, Value: name} })
}

// firstWithData reads the first page that has data. If that is only a list, such as a fund's holdings, or a few
// facts, it prefers a later page with dated rows.
func firstWithData(pages []page, read func(page) (*Table, *notice.Problem)) (t *Table, problem *notice.Problem) {
	for len(pages) > 0 {
		t, problem = read(pages[0])
		if pages = pages[1:]; !isNoData(problem) {
			break
		}
	}
	if problem != nil || !t.isList() && (t.End-t.First >= seriesRows || t.isHistory()) {
		return t, problem
	}
	for _, p := range pages {
		if p.hidden {
			break
		}
		if other, problem := read(p); problem == nil && other.End-other.First >= seriesRows && other.isHistory() {
			return other, nil
		}
	}
	return t, nil
}

func isNoData(problem *notice.Problem) bool {
	return problem != nil && (problem.Code == "empty" || problem.Code == "no-data")
}

// likeliestFirst moves hidden pages, and small ones such as a cover, to the end.
func likeliestFirst(pages []page) []page {
	largest := 0
	for _, p := range pages {
		if !p.hidden {
			largest = max(largest, p.size)
		}
	}
	rank := func(p page) int {
		switch {
		case p.hidden:
			return 2
		case p.size < largest/coverRatio:
			return 1
		}
		return 0
	}
	sort.SliceStable(pages, func(i, j int) bool { return rank(pages[i]) < rank(pages[j]) })
	return pages
}

// isList reports whether the rows are things with names, and not days.
func (t *Table) isList() bool {
	named := false
	for col, typ := range t.Types {
		named = named || typ == Text && t.Cell(t.First, col) != t.Cell(min(t.First+1, t.End-1), col) && !StartsWithDigit(t.Cell(t.First, col))
	}
	return named && !t.isHistory()
}

// isHistory reports whether the table has numbers beside dates that run one way.
func (t *Table) isHistory() bool {
	for col := range t.Types {
		notation := t.Notation(col, false)
		if notation == NotDates || !slices.Contains(t.Types[:col], Numbers) && !slices.Contains(t.Types[col+1:], Numbers) {
			continue
		}
		head := *t
		head.End, head.Notes = min(t.End, t.First+orderedRows), nil
		dates, _ := head.Dates(col, notation, "")
		moves := steps(slices.Compact(validDays(dates.Days)))
		rises := count(moves, func(step float64) bool { return step > 0 })
		runsOneWay := mostly(max(rises, len(moves)-rises), len(moves))
		// A column of one date says when a list was made, but a long file may begin with many rows of one day.
		isOneDay := len(moves) == 0 && slices.ContainsFunc(dates.Days, Day.Valid)
		if runsOneWay || isOneDay && t.Cell(t.First, col) != t.Cell(t.End-1, col) {
			return true
		}
	}
	return false
}

// holdsSeries reports whether a table of a web page is more than its layout. A short
// one must be dated. If the page asks to sign in, a short table is only a sample of the data.
func (t *Table) holdsSeries(signIn bool) bool {
	if t.End-t.First < seriesRows {
		return !signIn && t.isHistory()
	}
	return slices.Contains(t.Types, Numbers) && !t.isList()
}

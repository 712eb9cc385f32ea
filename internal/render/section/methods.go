package section

import (
	"regexp"
	"strings"

	"varlab/internal/base/list"
)

// Methods tell how the figures of a view were made, for the methods section of a report.
type Methods struct {
	// Data and Design are sentences, each of which can stand alone: on what was analysed, and on how it was forecast.
	Data   []string `json:"data"`
	Design []string `json:"design"`
	// Notes tell how the files were read and what was assumed.
	Notes  []string `json:"notes"`
	Models []Method `json:"models"`
	Tests  []Method `json:"tests"`
	// References are the works that the text cites, in full.
	References []string `json:"references"`
}

// A Method is a paragraph on a model, a part of one or a test. One without a name introduces those after it.
type Method struct {
	Name string `json:"name,omitempty"`
	Text string `json:"text"`
	// TeX and More are for a report that wants formulas and assumptions.
	TeX  string `json:"tex,omitempty"`
	More string `json:"more,omitempty"`
}

// Explained returns the paragraph on a definition, worded for the period of the data, and cites its sources.
func (m *Methods) Explained(name string, help Help, noun string, sources ...string) Method {
	return Method{
		Name: name + m.Cite(sources...), Text: InPeriod(help.Summary, noun), TeX: help.Formula,
		More: InPeriod("It assumes: "+help.Assumes+" Where it fails: "+help.Fails, noun),
	}
}

// Cite lists works among the references, and returns " (Kupiec, 1995)" for the text; "" for none.
func (m *Methods) Cite(sources ...string) string {
	if len(sources) == 0 {
		return ""
	}
	m.References = list.AppendNew(m.References, sources...)
	return " (" + strings.Join(list.Mapped(sources, Citation), "; ") + ")"
}

var (
	authorsAndYear = regexp.MustCompile(`^(.+?) \((\d{4})\)\. \S`)
	initials       = regexp.MustCompile(`,(?: \p{Lu}\.)+`)
)

// Citation shortens a source to its authors and year. A source is in the style of the APA:
// "Ljung, G. M., & Box, G. E. P. (1978). Title. Journal, 65(2), 297–303."
func Citation(source string) string {
	parts := authorsAndYear.FindStringSubmatch(source)
	if parts == nil {
		panic("a source starts with its authors and year: " + source)
	}
	names := strings.Split(strings.Replace(initials.ReplaceAllString(parts[1], ""), "& ", "", 1), ", ")
	if len(names) > 2 {
		return names[0] + " et al., " + parts[2]
	}
	return strings.Join(names, " & ") + ", " + parts[2]
}

// Help explains a model or a test to a student. Formula is TeX.
type Help struct {
	Summary string `json:"summary"`
	Formula string `json:"formula"`
	Assumes string `json:"assumes"`
	Fails   string `json:"fails"`
}

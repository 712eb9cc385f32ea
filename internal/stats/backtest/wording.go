package backtest

import (
	"fmt"
	"slices"
	"strings"

	"varlab/internal/base/notice"
)

// A Wording tells a verdict together with its ES verdict and its doubts, so that
// none of them is shown without the others.
type Wording struct {
	// Short is for the narrowest cell, and counts the doubts on a pass. Label names them.
	Short, Label string
	// Text is whole sentences.
	Text  string
	Grade Grade
}

// A Grade sums up a Result, for its colour.
type Grade int

// The grades.
const (
	Ungraded Grade = iota // no verdict
	Sound                 // nothing objects
	Doubtful              // something objects, but not that the risk is understated
	Unsafe                // the VaR or the ES understates the risk
)

// faultWords has for each fault its forms in a Wording, and the end of its finding.
var faultWords = map[Fault]struct{ short, label, finding string }{
	TooMany:   {"too many", "too many violations", ": too many, so the VaR understates the risk."},
	TooFew:    {"too few", "too few violations", ": too few, so the VaR overstates the risk."},
	Clustered: {"clustered", "violations in clusters", ", but they come in clusters."},
	TooEven:   {"too even", "violations too evenly spread", ", but they follow one another less often than chance would have it."},
	RateAndTiming: {
		"unlikely pattern", "an unlikely pattern of violations",
		": their number could be chance, and so could their spacing, but hardly both.",
	},
	TooLow:        {"ES too low", "ES too low", "the violations add up to more than it promised"},
	TooHigh:       {"ES too high", "ES too high", "the violations are fewer or milder than it promised"},
	TailClustered: {"ES fails", "ES fails on clusters", "large violations come in clusters, which it does not foresee"},
}

// Wording puts the conclusions into words.
func (r *Result) Wording() Wording {
	switch {
	case r.TooFewDays():
		return Wording{Short: "too little data", Label: "too little data", Text: "There is no verdict. " + r.Finding}
	case r.Verdict == Untested:
		return Wording{Short: "not tested", Label: "not tested", Text: "There is no verdict. " + r.Finding}
	}
	w, ofES := r.varWording(), faultWords[r.ESFault]
	w.Text += " " + r.ESFinding
	switch {
	case r.Verdict == Reject && r.ESVerdict == Reject:
		w.Short, w.Label = w.Short+", "+ofES.short, w.Label+"; "+ofES.label
	case r.ESVerdict == Reject: // What fails comes first.
		w.Short, w.Label, w.Grade = ofES.short+", "+w.Short, ofES.label+"; "+w.Label, Doubtful
	case r.Verdict == Pass && r.ESVerdict == Untested:
		w.Label += "; ES not tested"
	case w.Grade == Sound:
		w.Short, w.Label = "passes", "passes"
	}
	if r.Fault == TooMany || r.ESFault == TooLow {
		w.Grade = Unsafe
	}
	return w
}

// varWording is the part on a VaR that has a verdict.
func (r *Result) varWording() Wording {
	names, objections := r.doubts()
	found := strings.Join(objections, "; ") + "."
	if r.Verdict == Reject {
		w := Wording{faultWords[r.Fault].short, faultWords[r.Fault].label, "The VaR fails its backtest, with " + r.Finding, Doubtful}
		if len(names) > 0 {
			w.Text += " Moreover, " + found
		}
		return w
	}
	w := Wording{"VaR passes", "VaR passes", "The VaR passes its backtest, with " + r.Finding, Sound}
	if len(names) > 0 {
		w.Short += ", " + notice.Counted(len(names), "doubt")
		w.Label += ", doubted by the " + testsNamed(names)
		w.Text += " A closer look casts doubt on that: " + found
		w.Grade = Doubtful
	}
	return w
}

// doubts returns the names of the tests that raise a doubt, and what each finds.
func (r *Result) doubts() (names, objections []string) {
	for _, d := range Table {
		if slices.Contains(r.Doubts, d.Key) {
			names, objections = append(names, d.Name), append(objections, d.Objects())
		}
	}
	return names, objections
}

// Objects tells what a rejection by the test means, and names the test.
func (d *Definition) Objects() string { return fmt.Sprintf("%s (%s test)", d.Objection, d.Name) }

func testsNamed(names []string) string {
	if len(names) == 1 {
		return names[0] + " test"
	}
	return notice.Some(names) + " tests"
}

// sentences joins those that are not empty.
func sentences(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}

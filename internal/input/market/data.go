package market

import "varlab/internal/base/notice"

// A Request says how to read the files and what to keep of them.
type Request struct {
	Input Input `json:"input"`
	// From and To are ISO dates, inclusive.
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	// Changes allows negative prices, since only their differences will be taken.
	Changes bool `json:"changes,omitempty"`
	// Log says that returns in the files are log returns, which add up over time.
	Log bool `json:"log,omitempty"`
	// NeedsPrices keeps to the prices of a file that also has better returns.
	NeedsPrices bool `json:"needsPrices,omitempty"`
	// Assets, if set, are the only series to keep and align. They may name columns
	// that would otherwise be passed over.
	Assets []string `json:"assets,omitempty"`
	// Factors are those of Assets that are no prices: exchange rates, yields and volatilities.
	// They are read as levels of any sign, whatever the kind of the others, and 1.5% is 1.5.
	Factors []string `json:"factors,omitempty"`
	// Rates are those of Factors that are exchange rates.
	Rates []string `json:"rates,omitempty"`
	// Currencies are those that the holdings count a price in, where its level matters and they name one.
	Currencies map[string]string `json:"currencies,omitempty"`
	// Seed decides the past that is drawn for a series that starts late.
	Seed int64 `json:"seed,omitempty"`
	// NeededBy names what holds each of Assets, for the problem that it is not there.
	NeededBy map[string]string `json:"neededBy,omitempty"`
	// Extra are headers of columns to read on the same rows, and never as series.
	Extra []string `json:"extra,omitempty"`
}

// Data is the aligned series.
type Data struct {
	// Kind is that of the series that are not factors, or Prices if all are.
	Kind   string
	Period Period
	// Percent is the value of Input.Percent that gives these returns: whether they were divided by 100.
	Percent bool
	// Names are unique, and in the order of the files and their columns.
	Names []string
	// Available is every series found, before the request narrowed them.
	Available []string
	// Spare are the other columns of numbers, which a request may also name.
	Spare []string
	// Yields are those of Available and Spare that look like yields, and that the user has not called prices.
	Yields []string
	// Dates are ISO and ascending, or nil.
	Dates []string
	// AfterGaps are the rows that come so long after the row before that the move between them is no one step's.
	AfterGaps []int
	// Values[series][row] are finite.
	Values [][]float64
	// Closes[series][row] are the unadjusted closes beside adjusted Values. An entry is
	// nil where the file has none, and Closes is nil where no file has.
	Closes [][]float64
	// Highs and Lows are each day's, on the scale of Values, and NaN where the file has none
	// that can be right. They are nil for a series, or for all, as Closes are.
	Highs, Lows [][]float64
	// Currencies[series] is the ISO code that the file or ticker suggests, or "". It is nil where none does.
	Currencies []string
	// ExtraNames are Request.Extra, and Extra their columns, with NaN where a value is missing.
	ExtraNames []string
	Extra      [][]float64
	// Backfills are the series whose earliest rows are drawn, and not from the file.
	Backfills []Backfill
	Notes     []notice.Note
	// Doubts wait for the user's answer. Until then the values are as the file has them, and no figure may be shown.
	Doubts []notice.Spot
}

// Beside returns the lists of columns that some series have beside their Values.
func (d *Data) Beside() []*[][]float64 { return []*[][]float64{&d.Closes, &d.Highs, &d.Lows} }

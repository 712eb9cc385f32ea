// Package request says how to read the files: the input settings, and the user's answers to questions about their data.
package request

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/sheet"
	"varlab/internal/input/sheet/charset"
)

// A File is one of the user's files, or pasted text.
type File struct {
	Name string
	Data []byte
}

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
	// Beside are series that are read on the same days as Assets, and are not held, such as a benchmark.
	// They never change which days there are, nor the values of the series that are held.
	Beside []string `json:"beside,omitempty"`
	// Factors are those of Assets and Beside that are no prices: exchange rates, yields and volatilities.
	// They are read as levels of any sign, whatever the kind of the others, and 1.5% is 1.5.
	Factors []string `json:"factors,omitempty"`
	// Rates are those of Factors that are exchange rates.
	Rates []string `json:"rates,omitempty"`
	// Currencies are those that the holdings count a price in, where its level matters and they name one.
	Currencies map[string]string `json:"currencies,omitempty"`
	// Seed decides the past that is drawn for a series that starts late.
	Seed int64 `json:"seed,omitempty"`
	// NeededBy names the holding that needs each of Assets, for the message if the series is missing.
	NeededBy map[string]string `json:"neededBy,omitempty"`
	// Extra are headers of columns to read on the same rows, and never as series.
	Extra []string `json:"extra,omitempty"`
}

// Names reports whether a series is among Assets or Beside.
func (r Request) Names(series string) bool {
	return slices.Contains(r.Assets, series) || slices.Contains(r.Beside, series)
}

// The names of the periods.
const (
	Day     = "day"
	Week    = "week"
	Month   = "month"
	Quarter = "quarter"
	Year    = "year"
)

var PeriodNames = []string{Day, Week, Month, Quarter, Year}

// The kinds of series.
const (
	Prices  = "prices"
	Returns = "returns"
	PnL     = "pnl"
)

// What the numbers in a list of holdings are, or that a file is no list.
const (
	Shares  = "shares"
	Money   = "money"
	Weights = "weights"
	NoList  = "series"
)

var (
	Lists          = []string{Shares, Money, Weights, NoList}
	Kinds          = []string{Prices, Returns, PnL}
	Resamplings    = []string{Week, Month}
	Decimals       = []string{"point", "comma"}
	DuplicateRules = []string{"last", "first", "sum", "refuse"}
	// SharedKeys apply to all files alike.
	SharedKeys = []string{
		"kind", "period", "resample", "fillForward", "join", "jumps", "scale", "confirmed", "match", "files",
	}
)

// Input is the "input" of the settings. Whatever is left out is detected.
type Input struct {
	Kind   string `json:"kind,omitempty"`
	Period string `json:"period,omitempty"`
	// Resample keeps the last price of each calendar week or month.
	Resample string   `json:"resample,omitempty"`
	Columns  []string `json:"columns,omitempty"`
	Percent  *bool    `json:"percent,omitempty"`
	// Losses says that returns or P&L are written with losses positive.
	Losses *bool `json:"losses,omitempty"`

	Sheet     string `json:"sheet,omitempty"`
	Encoding  string `json:"encoding,omitempty"`
	Separator string `json:"separator,omitempty"`
	Decimal   string `json:"decimal,omitempty"`
	// HeaderRow counts from 1; 0 is no header.
	HeaderRow *int `json:"headerRow,omitempty"`

	// DateColumn and TickerColumn are headers; "" is none.
	DateColumn   *string `json:"dateColumn,omitempty"`
	TickerColumn *string `json:"tickerColumn,omitempty"`
	DateOrder    string  `json:"dateOrder,omitempty"`
	// NewestFirst reverses a file without dates.
	NewestFirst bool `json:"newestFirst,omitempty"`

	// Duplicates is the rule for a date with different values.
	Duplicates     string `json:"duplicates,omitempty"`
	SkipUnreadable bool   `json:"skipUnreadable,omitempty"`
	FillForward    bool   `json:"fillForward,omitempty"`
	// Join takes the files as consecutive parts of the same series.
	Join bool `json:"join,omitempty"`

	// List says what the numbers in a list of holdings are, if its header does not; "series" says it is no list.
	List string `json:"list,omitempty"`
	// Match gives the series for a name in a list of holdings; "" leaves that holding out.
	Match map[string]string `json:"match,omitempty"`

	// Jumps says whether jumps in the data are real.
	Jumps Jumps `json:"jumps,omitempty"`
	// Scale multiplies the levels of a series, such as pence by 0.01.
	Scale map[string]float64 `json:"scale,omitempty"`
	// Confirmed lists, for a doubt, the series or positions that are right as the settings have them.
	Confirmed map[string][]string `json:"confirmed,omitempty"`

	// Files overrules the keys above for one file, by its name.
	Files map[string]Input `json:"files,omitempty"`
}

// Validate returns a *notice.Problem that names the first bad key.
func (in Input) Validate() error {
	if err := in.validate("input."); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(in.Files)) {
		own, path := in.Files[name], "input.files."+name
		if own.Kind != "" || own.Period != "" || own.Resample != "" || own.FillForward || own.Join ||
			own.Jumps != nil || own.Scale != nil || own.Confirmed != nil || own.Match != nil || own.Files != nil {
			return notice.Problemf("setting", "%s cannot have %s, which apply to all files. Set them in input.", path, notice.And(SharedKeys)).At(path)
		}
		if err := own.validate(path + "."); err != nil {
			return err
		}
	}
	return in.checkAnswers()
}

func (in Input) validate(path string) error {
	for _, key := range []struct {
		name, value string
		allowed     []string
	}{
		{"kind", in.Kind, Kinds},
		{"period", in.Period, PeriodNames},
		{"resample", in.Resample, Resamplings},
		{"encoding", in.Encoding, charset.Names},
		{"separator", in.Separator, sheet.Separators},
		{"decimal", in.Decimal, Decimals},
		{"dateOrder", in.DateOrder, sheet.Orders},
		{"duplicates", in.Duplicates, DuplicateRules},
		{"list", in.List, Lists},
	} {
		if key.value != "" && !slices.Contains(key.allowed, key.value) {
			return notice.Problemf("setting", "%s%s cannot be %q. Use one of: %s.", path, key.name, key.value, strings.Join(key.allowed, ", ")).
				At(path+key.name, Choices(key.allowed)...)
		}
	}
	if in.HeaderRow != nil && *in.HeaderRow < 0 {
		return notice.Problemf("setting", "%sheaderRow cannot be %d. Give the row's number, or 0 for no header.", path, *in.HeaderRow).At(path + "headerRow")
	}
	if slices.Contains(in.Columns, "") {
		return notice.Problemf("setting", "%scolumns has an empty name. List the headers of the series to use.", path).At(path + "columns")
	}
	return nil
}

// ForFile returns the input that applies to one file: each key that is set for it overrules the one for all.
func (in Input) ForFile(name string) Input {
	merged := reflect.ValueOf(&in).Elem()
	for key, own := range reflect.ValueOf(in.Files[name]).Fields() {
		if !own.IsZero() && (own.Kind() != reflect.Slice || own.Len() > 0) {
			merged.FieldByIndex(key.Index).Set(own)
		}
	}
	return in
}

// SheetOptions returns the keys that say how a file becomes a table.
func (in Input) SheetOptions() sheet.Options {
	header := *cmp.Or(in.HeaderRow, new(0))
	return sheet.Options{Sheet: in.Sheet, Encoding: in.Encoding, Separator: in.Separator, HeaderRow: header}
}

// Labels are the words that the page shows for the values of settings.
var Labels = map[string]string{
	Prices: "Prices", Returns: "Returns", PnL: "Profit and loss",
	Shares: "Numbers of shares", Money: "Amounts of money", Weights: "Weights", NoList: "A series, and no list",
	Day: "A day", Week: "A week", Month: "A month", Quarter: "A quarter", Year: "A year",
	"point": "Point", "comma": "Comma", "tab": "Tab", "semicolon": "Semicolon", "pipe": "Vertical bar",
	"space": "Space", "spaces": "Two or more spaces", "none": "None (one column)",
	"ymd": sheet.OrderLabel("ymd"), "dmy": sheet.OrderLabel("dmy"), "mdy": sheet.OrderLabel("mdy"),
	"last": "Keep the last", "first": "Keep the first", "sum": "Add them up", "refuse": "Refuse the file",
	"utf-8": "UTF-8", "utf-16le": "UTF-16 LE", "utf-16be": "UTF-16 BE",
	"windows-1252": "Western European (1252)", "windows-1250": "Central European (1250)", "windows-1251": "Cyrillic (1251)",
	"windows-1253": "Greek (1253)", "windows-1254": "Turkish (1254)", "windows-1257": "Baltic (1257)", "macintosh": "Mac Roman",
	"gbk": "Chinese (GBK)", "gb18030": "Chinese (GB18030)", "big5": "Chinese (Big5)", "shift_jis": "Japanese (Shift JIS)", "euc-kr": "Korean (EUC-KR)",
}

func Choices(values []string) []notice.Choice {
	return list.Mapped(values, func(value string) notice.Choice {
		return notice.Choice{Label: cmp.Or(Labels[value], value), Value: value}
	})
}

// ChoicesBut offers every value but the one in force.
func ChoicesBut(values []string, current string) []notice.Choice {
	return Choices(slices.DeleteFunc(slices.Clone(values), func(value string) bool { return value == current }))
}

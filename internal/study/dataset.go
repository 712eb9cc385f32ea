package study

import (
	"encoding/hex"
	"encoding/json"
	"hash/fnv"
	"slices"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/model"
	"varlab/internal/stats/diagnose"
	"varlab/internal/stats/volatility"
)

// A Dataset is market data as a worker holds it between steps.
type Dataset struct {
	*market.Data
	// Key is a hash of the series, so that files read anew to the same effect keep their fits.
	Key string

	books     map[string]opened
	means     map[string]volatility.Mean
	redundant map[string][]int
}

type opened struct {
	book  *portfolio.Book
	notes []notice.Note
}

type datasetHeader struct {
	Data    market.Data
	Key     string
	Columns int
	// Dates are those of Data in one string, which is far quicker to read than a list.
	Dates string
	// Beside names the columns that follow the extra ones: each by its list in Data.Beside, and its series.
	Beside [][2]int
	// Refusal stands in place of all the rest.
	Refusal *notice.Problem `json:",omitempty"`
}

// EncodeRefusal packs the reason why there is no data, for Decode to return as its error.
func EncodeRefusal(problem *notice.Problem) ([]byte, error) {
	return pack(datasetHeader{Refusal: problem}, nil)
}

// Encode packs market data for Decode.
func Encode(data *market.Data) ([]byte, error) {
	header, columns := datasetHeader{Data: *data, Dates: strings.Join(data.Dates, " ")}, slices.Concat(data.Values, data.Extra)
	for i, list := range header.Data.Beside() {
		for series, column := range *list {
			if column != nil {
				header.Beside, columns = append(header.Beside, [2]int{i, series}), append(columns, column)
			}
		}
		*list = nil
	}
	raw := make([][]byte, len(columns))
	for i, column := range columns {
		raw[i] = figure.Bytes(column)
	}
	header.Key = Hash(data.Kind, data.Period, data.Names, data.Currencies, data.ExtraNames, header.Beside, header.Dates, digest(raw...))
	header.Columns, header.Data.Values, header.Data.Extra, header.Data.Dates = len(columns), nil, nil, nil
	return pack(header, columns)
}

// Decode unpacks what Encode wrote, and keeps its memory.
func Decode(packed []byte) (*Dataset, error) {
	var header datasetHeader
	numbers, err := unpack(packed, &header)
	if err != nil {
		return nil, err
	}
	if header.Refusal != nil {
		return nil, header.Refusal
	}
	data := &header.Data
	if header.Dates != "" {
		data.Dates = strings.Split(header.Dates, " ")
	}
	columns := slices.Collect(slices.Chunk(numbers, len(numbers)/header.Columns))
	data.Values, columns = columns[:len(data.Names)], columns[len(data.Names):]
	data.Extra, columns = columns[:len(data.ExtraNames)], columns[len(data.ExtraNames):]
	for i, place := range header.Beside {
		list := data.Beside()[place[0]]
		if *list == nil {
			*list = make([][]float64, len(data.Names))
		}
		(*list)[place[1]] = columns[i]
	}
	return &Dataset{Data: data, Key: header.Key}, nil
}

// Hash returns a cache key for values that encoding/json can write.
func Hash(values ...any) string {
	text, err := json.Marshal(values)
	if err != nil {
		panic(err)
	}
	return digest(text)
}

func digest(pieces ...[]byte) string {
	hash := fnv.New128a()
	for _, piece := range pieces {
		_, _ = hash.Write(piece) // a hash never fails to write
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// A position is what decides the windows that a model sees.
type position struct {
	Returns string
	// Holdings are of unit size. A book of many parts has thousands of steps, which would be huge if each held
	// a copy, so a step's JSON has only their key, under which they are one of its inputs.
	Holdings    portfolio.Holdings `json:"-"`
	HoldingsKey string
	Regime      string
	Asset       int                 `json:",omitempty"` // counted from 1, for one of the book's parts alone
	Driver      int                 `json:",omitempty"` // counted from 1, for the series of one of its drivers
	Valuation   portfolio.Valuation `json:",omitempty"`
}

func (p *position) hold(holdings portfolio.Holdings) {
	p.Holdings, p.HoldingsKey = holdings, Hash(holdings)
}

// remember returns what compute gave for this key before, keeping only a few answers.
func remember[T any](memory *map[string]T, key string, compute func() (T, error)) (T, error) {
	const kept = 4
	if value, ok := (*memory)[key]; ok {
		return value, nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	if *memory == nil || len(*memory) == kept {
		*memory = map[string]T{}
	}
	(*memory)[key] = value
	return value, nil
}

func (d *Dataset) open(p position) (opened, error) {
	view := p
	p.Asset, p.Driver, p.Valuation = 0, 0, ""
	whole, err := remember(&d.books, Hash(p), func() (opened, error) {
		book, notes, err := portfolio.Open(d.only(p.Holdings.Assets()), p.Returns, p.Holdings)
		if err == nil && p.Regime != "all" {
			book, notes = keepRegime(book, p.Regime, d.Period.Noun(), notes)
		}
		return opened{book, notes}, err
	})
	if err == nil {
		whole.book = view.of(whole.book)
	}
	return whole, err
}

// of returns the position's part of a whole book, under its valuation.
func (p position) of(whole *portfolio.Book) *portfolio.Book {
	if p.Driver > 0 {
		return whole.Driver(p.Driver - 1)
	}
	if p.Asset > 0 {
		whole = whole.Asset(p.Asset - 1)
	}
	return whole.Valued(p.Valuation)
}

// valued returns the position under the valuation that a model's options ask for.
func (p position) valued(options model.Options) position {
	if p.Valuation = portfolio.Valuation(options.Word(model.Valuation)); p.Valuation == portfolio.Full {
		p.Valuation = ""
	}
	return p
}

// only narrows the data to the named series, which are sorted; none means all.
func (d *Dataset) only(names []string) *market.Data {
	if len(names) == 0 {
		return d.Data
	}
	var held []int
	for i, name := range d.Names {
		if _, found := slices.BinarySearch(names, name); found {
			held = append(held, i)
		}
	}
	narrow := *d.Data
	narrow.Names, narrow.Values, narrow.Currencies = list.Picked(d.Names, held), list.Picked(d.Values, held), list.Picked(d.Currencies, held)
	for _, beside := range narrow.Beside() {
		*beside = list.Picked(*beside, held)
	}
	return &narrow
}

func keepRegime(book *portfolio.Book, regime, noun string, notes []notice.Note) (*portfolio.Book, []notice.Note) {
	marked := diagnose.Regimes(book.Series())
	for day, extreme := range marked {
		marked[day] = extreme == (regime == "extreme")
	}
	kept := book.Keep(marked)
	return kept, append(notes, notice.Warnf("regime",
		"Only the %d of %d %ss in %s markets are used, joined end to end. The label uses hindsight, so nobody could have run this backtest at the time.",
		kept.Days(), book.Days(), noun, regime))
}

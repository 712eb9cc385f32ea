package market

import (
	"cmp"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// An Offer is a series that a list of holdings may name.
type Offer struct {
	Name string
	// Aliases are what else its file calls it, such as the company's name or the ISIN.
	Aliases []string
	// File is the name of the file, without its extension, if that has no other series.
	File string
	// IsSpare marks a column that is read only if it is named.
	IsSpare bool
	// Prices are what a share cost on Days, in pounds where pence are known. They are nil if they were not read.
	Days   []sheet.Day
	Prices []float64
	// HasUnit says that the file or the settings give the unit of the prices.
	HasUnit bool
}

// Offers returns every series in the files, with the prices of those that the request keeps, each on its own days.
// It fails only if it cannot tell which series there are.
func Offers(files []File, req Request) (offers []Offer, kind string, problem *notice.Problem) {
	r, problem := series.Read(files, req)
	if r.Held == nil {
		return nil, "", problem
	}
	seen := map[string]bool{}
	all := slices.Concat(r.Held, r.All)
	for i, x := range append(all, r.Spare()...) {
		if seen[x.Name] {
			continue
		}
		o := Offer{Name: x.Name, IsSpare: i >= len(all)}
		if !o.IsSpare {
			o.Aliases, o.File = aliasesOf(x)
		}
		if problem == nil && i < len(r.Held) && r.Kind == Prices {
			o.price(x, req.Input)
		}
		offers, seen[x.Name] = append(offers, o), true
	}
	return offers, r.Kind, nil
}

func (o *Offer) price(x *series.Series, input Input) {
	written := x.WrittenUnit()
	factor, given := input.Scale[x.Name]
	if !given && series.Subunits[written] != "" {
		factor = 0.01
	}
	o.HasUnit = given || written != ""
	for t, price := range x.Values {
		if x.Closes != nil && x.Closes[t] > 0 {
			price = x.Closes[t]
		}
		o.Prices = append(o.Prices, price*cmp.Or(factor, 1))
	}
	if x.Group.Dates != nil {
		o.Days = x.Days
	}
}

// aliasesOf looks for names beside the first row of a series, and above its column.
func aliasesOf(x *series.Series) (aliases []string, file string) {
	s := x.Source
	if len(s.Series) == 1 {
		file = s.Stem()
	}
	for _, c := range s.Columns {
		if (file != "" || s.IsLong) && c.Role.IsTicker() && len(x.Group.Rows) > 0 {
			aliases = append(aliases, s.Cell(int(x.Group.Rows[0]), c))
		}
	}
	for row := max(0, s.Table.First-source.MaxHeaderRows); row < s.Table.First && !s.IsLong; row++ {
		if row != s.HeaderRow && file != "" {
			aliases = append(aliases, s.Table.Cell(row, 0), s.Table.Cell(row, 1))
		}
		if row != s.HeaderRow || !x.Column.Exact {
			aliases = append(aliases, s.Table.Cell(row, x.Column.Index))
		}
	}
	return aliases, file
}

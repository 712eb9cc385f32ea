package view

import "varlab/internal/catalogue"

// Help answers {"view": "help", "model": name}, which needs no data.
func Help(q Question) (*Section, error) {
	entry, err := catalogue.Lookup(q.Value("model"))
	if err != nil {
		return nil, err
	}
	s := newSection(entry.Label)
	s.modelHelp(entry)
	return s, nil
}

func (b *Blocks) modelHelp(entry catalogue.Entry) {
	if other, ok := catalogue.Find(catalogue.Others, entry.Name); ok {
		b.help(other.Help)
		return
	}
	row, _ := catalogue.Find(catalogue.Rows, entry.Row)
	shock, _ := catalogue.Find(catalogue.Shocks, entry.Shock)
	b.text("A return is r = μ + σz: a mean, plus a volatility times a shock. Below, ε = r − μ, c is the level and n the length of the window.")
	b.heading("Volatility: %s", row.Label)
	b.help(row.Help)
	b.heading("Shock: %s", shock.Label)
	b.help(shock.Help)
}

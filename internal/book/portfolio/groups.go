package portfolio

import (
	"cmp"
	"maps"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
)

// A Group is some of a book's Parts, such as those of one account.
type Group struct {
	Name  string
	Parts []int
}

// ungrouped names the group of the holdings that were given none.
const ungrouped = "No group"

// Groups returns those of the holdings that b was opened on, or nil if none is named. The groups of positions
// come in the order of their first positions, and others in that of the alphabet.
func (b *Book) Groups(h Holdings) (groups []Group) {
	names := list.Mapped(b.Names, func(series string) string { return h.Groups[series] })
	order := slices.Sorted(slices.Values(names))
	if h.Positions != nil {
		names = make([]string, len(h.Positions))
		for i, terms := range h.Positions {
			names[i] = terms.Text("group")
		}
		order = names
	}
	parts := map[string][]int{}
	for part, name := range names {
		parts[name] = append(parts[name], part)
	}
	for _, name := range order {
		if name != "" && parts[name] != nil {
			groups, parts[name] = append(groups, Group{name, parts[name]}), nil
		}
	}
	if groups != nil && parts[""] != nil {
		groups = append(groups, Group{ungrouped, parts[""]})
	}
	return groups
}

// CheckGroups refuses a group for a series that is not held, which is most likely misspelt.
func (b *Book) CheckGroups(h Holdings) error {
	const mostNames = 10
	for _, series := range slices.Sorted(maps.Keys(h.Groups)) {
		if !slices.Contains(b.Names, series) {
			return problem(".groups", "%.80q has a group, but is not held. Remove it, or use one of: %s.", series, notice.Listed(b.Names, mostNames))
		}
	}
	return nil
}

// Only returns the holdings of some of the Parts, without the rest.
func (b *Book) Only(h Holdings, parts []int) Holdings {
	if h.Positions != nil {
		h.Positions, h.Currency = list.Picked(h.Positions, parts), cmp.Or(h.Currency, b.Currency)
		return h
	}
	h, amounts := b.withAmounts(h)
	kept := list.Picked(b.Names, parts)
	maps.DeleteFunc(amounts, func(series string, _ float64) bool { return !slices.Contains(kept, series) })
	h.Groups = nil
	return h
}

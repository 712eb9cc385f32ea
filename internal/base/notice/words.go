package notice

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Grouped writes a count with thousands commas.
func Grouped(n int) string {
	if n < 0 {
		return "−" + Grouped(-n)
	}
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Grouped(n/1000), n%1000)
}

// Counted writes "1 day" or "2,500 days".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Grouped(n) + " " + noun
}

// Listed writes at most so many names, and counts the rest.
func Listed(names []string, most int) string {
	return ListedOf(names[:min(len(names), most)], len(names), ", ")
}

// ListedOf joins the first items of a list of total items, and counts the rest.
func ListedOf(first []string, total int, separator string) string {
	if total > len(first) {
		return fmt.Sprintf("%s and %s more", strings.Join(first, separator), Grouped(total-len(first)))
	}
	return strings.Join(first, separator)
}

// Some is And for the first few names, and counts the others.
func Some(names []string) string {
	const most = 5
	if len(names) > most {
		names = append(slices.Clone(names[:most-1]), Grouped(len(names)-most+1)+" others")
	}
	return And(names)
}

// And joins phrases as "a, b and c".
func And(phrases []string) string {
	last := len(phrases) - 1
	if last < 1 {
		return strings.Join(phrases, "")
	}
	return strings.Join(phrases[:last], ", ") + " and " + phrases[last]
}

package catalogue

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the docs' tables from the catalogue")

func tableRow(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

func tableHead(cells ...string) string {
	return tableRow(cells...) + tableRow(slices.Repeat([]string{"---"}, len(cells))...)
}

func code(name string) string { return "`" + name + "`" }

func gridTable() string {
	head := []string{"Volatility"}
	for _, shock := range Shocks {
		head = append(head, code(shock.Name))
	}
	table := tableHead(head...)
	for _, vol := range Volatilities {
		if vol.Draws {
			continue
		}
		cells := []string{code(vol.Name)}
		for _, shock := range Shocks {
			cells = append(cells, textbookNames[vol][shock])
		}
		table += tableRow(cells...)
	}
	return table
}

func optionsTable() string {
	table := tableHead("Option", "For", "Values", "Default", "Meaning")
	all := All()
	for _, option := range all.Options {
		var users []string
		for _, part := range slices.Concat(all.Volatilities, all.Shocks, all.Others) {
			if slices.Contains(part.Options, option.Key) {
				users = append(users, code(part.Name))
			}
		}
		if slices.Contains(all.Models[0].Options, option.Key) {
			users = slices.Insert(users, 0, "Every cell")
		}
		fallback := ""
		if option.Default != nil {
			fallback = code(fmt.Sprint(option.Default))
		}
		table += tableRow(code(option.Key), strings.Join(users, ", "), option.Values(), fallback, option.Help)
	}
	return table
}

// The formatter pads tables, so spaces and rules do not count.
var padding = regexp.MustCompile(`\s+|-{3,}`)

func TestDocsTablesComeFromTheCatalogue(t *testing.T) {
	for _, doc := range []struct{ path, mark, table string }{
		{"../../../docs/methods.md", "grid", gridTable()},
		{"../../../docs/settings.md", "options", optionsTable()},
	} {
		text, err := os.ReadFile(doc.path)
		if err != nil {
			t.Fatal(err)
		}
		opening, closing := "<!-- "+doc.mark+" -->", "<!-- /"+doc.mark+" -->"
		before, rest, _ := strings.Cut(string(text), opening)
		table, after, _ := strings.Cut(rest, closing)
		switch {
		case padding.ReplaceAllString(table, "") == padding.ReplaceAllString(doc.table, ""):
		case *update:
			if err := os.WriteFile(doc.path, []byte(before+opening+"\n\n"+doc.table+"\n"+closing+after), 0o644); err != nil {
				t.Fatal(err)
			}
		default:
			t.Errorf("%s is out of date: run go test ./internal/model/catalogue -update", doc.path)
		}
	}
}

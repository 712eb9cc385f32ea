package view_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"varlab/internal/base/figure"
	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
)

// prices returns a dated file of correlated, heavy-tailed GARCH prices with so many returns.
func prices(days int, names ...string) string {
	rng := rand.New(rand.NewPCG(7, 11))
	levels, variance := make([]float64, len(names)), 1e-4
	var file strings.Builder
	file.WriteString("Date," + strings.Join(names, ",") + "\n")
	for day := range days + 1 {
		common := math.Sqrt(variance) * rng.NormFloat64() * math.Exp(0.3*rng.NormFloat64()-0.09)
		variance = 4e-6 + 0.1*common*common + 0.86*variance
		date := time.Date(2018, 1, 1+day/5*7+day%5, 0, 0, 0, 0, time.UTC)
		file.WriteString(date.Format(time.DateOnly))
		for i := range levels {
			levels[i] += common + 0.004*float64(i)*rng.NormFloat64()
			fmt.Fprintf(&file, ",%.4f", 100*math.Exp(levels[i]))
		}
		file.WriteString("\n")
	}
	return file.String()
}

// withRanges gives a file of one series a high and a low on each day.
func withRanges(file string) string {
	rng, last := rand.New(rand.NewPCG(1, 2)), 100.0
	lines := strings.Fields(file)
	lines[0] = "Date,Close,High,Low"
	for i := 1; i < len(lines); i++ {
		_, price, _ := strings.Cut(lines[i], ",")
		now := must(strconv.ParseFloat(price, 64))
		lines[i] += fmt.Sprintf(",%.4f,%.4f", max(now, last)*(1+0.005*rng.Float64()), min(now, last)*(1-0.005*rng.Float64()))
		last = now
	}
	return strings.Join(lines, "\n")
}

// answer puts a question to the engine, as the page does.
func answer[T any](t testing.TB, file, settings, question string) (answer T) {
	t.Helper()
	body, err := enginetest.Ask([]market.File{{Name: "data.csv", Data: []byte(file)}}, settings, question)
	if err == nil {
		err = json.Unmarshal(body, &answer)
	}
	if err != nil {
		t.Fatalf("%s with %s: %v", question, settings, err)
	}
	return answer
}

// A shown is a section as the page gets it, with its folds opened.
type shown struct {
	Choosers []section.Chooser
	Blocks   []shownBlock
}

type shownBlock struct {
	Kind, Text, TeX string
	Blocks          []shownBlock
	Table           *export.Table
	Chart           *shownChart
	Figures         []section.KeyFigure
}

type shownChart struct {
	ID   string
	Data []struct {
		Name   string
		Values json.RawMessage
	}
}

// show asks for a section, and checks what must hold of every one.
func show(t testing.TB, file, settings, question string) shown {
	t.Helper()
	section := answer[shown](t, file, settings, question)
	ids := map[string]bool{}
	for i := 0; i < len(section.Blocks); i++ {
		block := section.Blocks[i]
		section.Blocks = slices.Insert(section.Blocks, i+1, block.Blocks...)
		id, text := "", block.Text
		if block.Table != nil {
			id, text = block.Table.ID, block.Table.Plain()
		} else if block.Chart != nil {
			id = block.Chart.ID
		}
		if id != "" && ids[id] {
			t.Errorf("%s with %s: the id %q occurs twice", question, settings, id)
		}
		ids[id] = true
		if strings.Contains(text, "NaN") || strings.Contains(text, "%!") {
			t.Errorf("%s with %s shows %q", question, settings, text)
		}
	}
	return section
}

// prose joins the section's headline, headings, texts and notes.
func (s shown) prose() string {
	var texts []string
	for _, block := range s.Blocks {
		texts = append(texts, block.Text)
	}
	return strings.Join(texts, "\n")
}

func (s shown) table(t testing.TB, id string) *export.Table {
	t.Helper()
	for _, block := range s.Blocks {
		if block.Table != nil && block.Table.ID == id {
			return block.Table
		}
	}
	t.Fatalf("there is no table %q", id)
	return nil
}

// column returns the numbers behind a chart.
func (s shown) column(t testing.TB, id, name string) []float64 {
	t.Helper()
	for _, block := range s.Blocks {
		if block.Chart == nil || block.Chart.ID != id {
			continue
		}
		for _, column := range block.Chart.Data {
			var numbers figure.Column
			if column.Name == name && json.Unmarshal(column.Values, &numbers) == nil {
				return numbers.Values
			}
		}
	}
	t.Fatalf("there is no chart %q with numbers named %q", id, name)
	return nil
}

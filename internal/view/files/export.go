package files

import (
	"encoding/json"
	"fmt"

	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/view/present"
)

// exportFile answers {"view": "export", "format": …} with a "table" or a "chart" of
// an earlier answer. Of a chart it reads only the title and the data.
func exportFile(q section.Question) (present.Text, error) {
	table, err := exported(q)
	if err != nil {
		return present.Text{}, notice.Problemf("export", "There is nothing to export: %v.", err)
	}
	format := q.Value("format")
	write := map[string]func() string{"csv": table.CSV, "latex": table.LaTeX, "markdown": table.Markdown}[format]
	if write == nil {
		return present.Text{}, notice.Problemf("export", `There is no format %q. Use "csv", "latex" or "markdown".`, format)
	}
	return present.Text{Text: write()}, nil
}

func exported(q section.Question) (*export.Table, error) {
	if text := q.Raw("chart"); text != nil {
		return chartTable(text)
	}
	var table export.Table
	if err := json.Unmarshal(q.Raw("table"), &table); err != nil {
		return nil, err
	}
	for i, row := range table.Rows {
		if len(row) != len(table.Columns) {
			return nil, fmt.Errorf("row %d does not match the table's columns", i+1)
		}
	}
	return &table, nil
}

func chartTable(text []byte) (*export.Table, error) {
	var c struct {
		Title string
		Data  []struct {
			Name   string
			Values []any
			Format chart.Format
		}
	}
	err := json.Unmarshal(text, &c)
	table, rows := export.NewTable("", c.Title), 0
	for _, column := range c.Data {
		table.AddColumns(column.Name)
		rows = max(rows, len(column.Values))
	}
	for row := range rows {
		cells := make([]export.Cell, len(c.Data))
		for i, column := range c.Data {
			if row < len(column.Values) {
				cells[i] = chartCell(column.Values[row], column.Format)
			}
		}
		table.Add(cells...)
	}
	return table, err
}

func chartCell(value any, format chart.Format) export.Cell {
	x, isNumber := value.(float64)
	switch {
	case !isNumber:
		text, _ := value.(string)
		return section.TextCell(text)
	case format == chart.Integer:
		return section.FixedCell(x, 0)
	case format == chart.Percent || format == chart.Money:
		return section.AmountCell(section.Unit{Format: format}, x)
	}
	return section.NumberCell(x)
}

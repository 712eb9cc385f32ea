package export

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"varlab/internal/base/figure"
)

func sample() *Table {
	third, undefined := figure.Number(-1.0/300), figure.Undefined()
	table := NewTable("risk", "Risk at 99%", "Model", "VaR")
	table.Add(Cell{Text: "EWMA, λ 0.94"}, Cell{Text: "−0.33%", Value: &third})
	table.Add(Cell{Text: "Pareto"}, Cell{Text: figure.Missing, Value: &undefined})
	return table
}

func ExampleTable_CSV() {
	fmt.Print(sample().CSV())
	// Output:
	// Model,VaR
	// "EWMA, λ 0.94",-0.0033333333333333335
	// Pareto,
}

func ExampleTable_LaTeX() {
	fmt.Print(sample().LaTeX())
	// Output:
	// % Needs \usepackage{booktabs}
	// \begin{table}[htbp]
	// \centering
	// \caption{Risk at 99\%}
	// \begin{tabular}{@{}lr@{}}
	// \toprule
	// Model & VaR \\
	// \midrule
	// EWMA, $\lambda$ 0.94 & $-$0.33\% \\
	// Pareto & -- \\
	// \bottomrule
	// \end{tabular}
	// \end{table}
}

func ExampleTable_Markdown() {
	fmt.Print(sample().Markdown())
	// Output:
	// ### Risk at 99%
	//
	// | Model | VaR |
	// | --- | ---: |
	// | EWMA, λ 0.94 | −0.33% |
	// | Pareto | – |
}

func ExampleTable_Plain() {
	fmt.Print(sample().Plain())
	// Output:
	// Risk at 99%
	//   Model            VaR
	//   EWMA, λ 0.94  −0.33%
	//   Pareto             –
}

// named puts text everywhere that a user's can go.
func named(text string) *Table {
	table := NewTable("id", text, text, "b")
	table.Add(Cell{Text: text}, Cell{Text: "b"})
	return table
}

func TestCSVKeepsTextInert(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+A1": "'+A1", "-A1": "'-A1", "-1+1": "'-1+1", "@SUM(A1)": "'@SUM(A1)",
		"\t=1": "' =1", "a\r\n=1": "a  =1", "a;=1": "a;'=1", `a;"=1`: `a;'"=1`,
		"-1.5": "-1.5", `say "a", b`: `say "a", b`, "50%_&": "50%_&",
	} {
		records, err := csv.NewReader(strings.NewReader(named(text).CSV())).ReadAll()
		if err != nil || len(records) != 2 || records[0][0] != want || records[1][0] != want {
			t.Errorf("%q reads back as %q, %v; want %q", text, records, err, want)
		}
	}
}

func TestMarkupKeepsTextInert(t *testing.T) {
	for _, c := range []struct {
		write      func(*Table) string
		text, want string
	}{
		{(*Table).LaTeX, "50%_&", `50\%\_\&`},
		{(*Table).LaTeX, `\input{a}`, `\textbackslash{}input\{a\}`},
		{(*Table).LaTeX, "^^5c $#", `\textasciicircum{}\textasciicircum{}5c \$\#`},
		{(*Table).LaTeX, "[1cm]\n\nx", "{[}1cm]  x"},
		{(*Table).Markdown, "<img src=x>", "&lt;img src=x&gt;"},
		{(*Table).Markdown, "![a](b)|__f__\n", `!\[a\](b)\|\_\_f\_\_ `},
		{(*Table).Plain, "a\x1b[2Jz", "a [2Jz"},
	} {
		if got := c.write(named(c.text)); strings.Count(got, c.want) != 3 {
			t.Errorf("%q is not %q in the title, the header and the row of\n%s", c.text, c.want, got)
		}
	}
}

func ExampleTable_AddColumnsIf() {
	table := NewTable("losses", "Losses", "Day")
	table.AddColumnsIf(true, "Loss")
	table.AddColumnsIf(false, "Worst holding")
	table.Add(Cell{Text: "Monday"}, Cell{Text: "3"}, Cell{Text: "A"})
	fmt.Print(table.CSV())
	// Output:
	// Day,Loss
	// Monday,3
}

func TestAWideAndLongTableIsSetInPartsThatCanBreak(t *testing.T) {
	table := NewTable("wide", "Wide", "Model")
	row := []Cell{{}}
	for i := range 12 {
		table.AddColumns(fmt.Sprint("A heading that wraps ", i))
		row = append(row, Cell{Text: fmt.Sprintf("1,000,%03d", i), Value: new(figure.Number(1e6))})
	}
	for i := range 40 {
		row[0].Text = fmt.Sprint("Model ", i)
		table.Add(row...)
	}
	text := table.LaTeX()
	parts := strings.Count(text, `\begin{longtable}`)
	if parts < 2 || strings.Count(text, "Model 39") != parts || strings.Count(text, "1,000,") != 12*40 {
		t.Errorf("each of several parts should repeat the first column, and no other:\n%s", text)
	}
	if !strings.HasPrefix(text, `% Needs \usepackage{array,booktabs,longtable}`) {
		t.Errorf("it starts with %.60s", text)
	}
}

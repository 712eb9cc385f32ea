package export

import "strings"

// LaTeX returns a table float that needs the package booktabs.
func (t *Table) LaTeX() string {
	var out strings.Builder
	out.WriteString("% Needs \\usepackage{booktabs}\n\\begin{table}[htbp]\n\\centering\n")
	out.WriteString(`\caption{` + latexText(t.Title) + "}\n" + `\begin{tabular}{`)
	for _, column := range t.Columns {
		if column.Numeric {
			out.WriteByte('r')
		} else {
			out.WriteByte('l')
		}
	}
	out.WriteString("}\n\\toprule\n" + latexRow(t.header()) + "\\midrule\n")
	for _, row := range t.Rows {
		out.WriteString(latexRow(row))
	}
	out.WriteString("\\bottomrule\n\\end{tabular}\n\\end{table}\n")
	return out.String()
}

func latexRow(cells []Cell) string { return joinCells(cells, " & ", latexText) + ` \\` + "\n" }

// latexEscapes also spells out the symbols of our own labels, which pdfLaTeX
// does not take as Unicode. "[" and "*" would be read as arguments of "\\".
var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "%", `\%`, "&", `\&`, "_", `\_`, "#", `\#`, "$", `\$`,
	"~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`,
	"|", `\textbar{}`, "[", "{[}", "*", "{*}", "–", "--", "−", "$-$", "×", `$\times$`, "±", `$\pm$`,
	"≤", `$\le$`, "≥", `$\ge$`, "≈", `$\approx$`, "√", `$\surd$`, "∞", `$\infty$`, "²", "$^2$",
	"α", `$\alpha$`, "β", `$\beta$`, "γ", `$\gamma$`, "δ", `$\delta$`, "ε", `$\varepsilon$`, "η", `$\eta$`,
	"θ", `$\theta$`, "λ", `$\lambda$`, "μ", `$\mu$`, "ν", `$\nu$`, "ξ", `$\xi$`, "ρ", `$\rho$`,
	"σ", `$\sigma$`, "φ", `$\varphi$`, "χ", `$\chi$`, "ω", `$\omega$`, "Δ", `$\Delta$`,
	"÷", `$\div$`, "ℓ", `$\ell$`, "₀", "$_0$", "₁", "$_1$", "₂", "$_2$", "₃", "$_3$", "₄", "$_4$", "₅", "$_5$",
)

func latexText(text string) string { return latexEscapes.Replace(OneLine(text)) }

package export

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"varlab/internal/base/list"
)

// LaTeX returns the table so that it fits the text of an A4 article: in smaller
// type, then wrapped, then in several parts, each with the rows' headings again.
func (t *Table) LaTeX() string {
	var body strings.Builder
	packages := map[string]bool{"booktabs": true}
	for i, part := range t.fit() {
		caption := latexText(t.Title)
		if i > 0 {
			caption += " (continued)"
		}
		part.write(&body, t, caption, packages)
	}
	needs := `% Needs \usepackage{` + strings.Join(slices.Sorted(maps.Keys(packages)), ",") + "}\n"
	if strings.ContainsFunc(body.String(), beyondPDFLaTeX) {
		needs += "% Some names are outside Latin script: use XeLaTeX or LuaLaTeX, with \\usepackage{fontspec} and a font that has them.\n"
	}
	return needs + body.String()
}

// beyondPDFLaTeX reports whether a character is past the accented letters and the punctuation that pdfLaTeX reads.
func beyondPDFLaTeX(r rune) bool {
	return r > 'ž' && !strings.ContainsRune("‘’“”…—€", r)
}

// mostFloatLines is about what a page holds. A longer table must be able to break.
const mostFloatLines = 36

func (p part) write(out *strings.Builder, t *Table, caption string, packages map[string]bool) {
	size, columns := "", "@{}"
	if p.small {
		size = fmt.Sprintf(`\footnotesize\setlength{\tabcolsep}{%gem}`+"\n", smallGap/2)
	}
	for _, c := range p.columns {
		letter, ragged := "l", `\raggedright`
		if t.Columns[c.index].Numeric {
			letter, ragged = "r", `\raggedleft`
		}
		if c.width < c.natural {
			letter, packages["array"] = fmt.Sprintf(`>{%s\arraybackslash}p{%.3f\linewidth}`, ragged, c.width*smallType/textWidth), true
		}
		columns += letter
	}
	head := "\\toprule\n" + p.row(t.header()) + "\\midrule\n"
	var rows strings.Builder
	for _, row := range t.Rows {
		rows.WriteString(p.row(row))
	}
	if p.lines(t) > mostFloatLines {
		packages["longtable"] = true
		fmt.Fprintf(out, "{%s\\begin{longtable}{%s@{}}\n\\caption{%s} \\\\\n%s\\endfirsthead\n%[4]s\\endhead\n%s\\bottomrule\n\\end{longtable}}\n", size, columns, caption, head, &rows)
		return
	}
	fmt.Fprintf(out, "\\begin{table}[htbp]\n\\centering\n\\caption{%s}\n%s\\begin{tabular}{%s@{}}\n%s%s\\bottomrule\n\\end{tabular}\n\\end{table}\n", caption, size, columns, head, &rows)
}

func (p part) row(cells []Cell) string {
	own := list.Mapped(p.columns, func(c column) Cell { return cells[c.index] })
	return joinCells(own, " & ", latexText) + ` \\` + "\n"
}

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
	"Φ", `$\Phi$`, "Σ", `$\Sigma$`, "→", `$\to$`, "←", `$\leftarrow$`, "·", `$\cdot$`, "½", `$\frac12$`, `"`, `\texttt{"}`,
	"÷", `$\div$`, "ℓ", `$\ell$`, "₀", "$_0$", "₁", "$_1$", "₂", "$_2$", "₃", "$_3$", "₄", "$_4$", "₅", "$_5$",
)

func latexText(text string) string {
	words := strings.Split(OneLine(text), " ")
	for i, word := range words {
		words[i] = strings.Join(list.Mapped(pieces(word), latexEscapes.Replace), `\allowbreak{}`)
	}
	return strings.Join(words, " ")
}

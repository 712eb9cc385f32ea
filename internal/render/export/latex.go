package export

import (
	"fmt"
	"strings"

	"varlab/internal/base/list"
)

// LaTeX returns the table so that it fits the text of an A4 article: in smaller
// type, then wrapped, then in several parts, each with the rows' headings again.
func (t *Table) LaTeX() string {
	var body strings.Builder
	parts, small := t.fit()
	caption := latexText(t.Title)
	for _, p := range parts {
		body.WriteString(p.latex(caption, 1+len(t.Rows), small))
		caption = latexText(t.Title) + " (continued)"
	}
	packages := "booktabs"
	if strings.Contains(body.String(), `\arraybackslash`) {
		packages = "array," + packages
	}
	if strings.Contains(body.String(), `\begin{longtable}`) {
		packages += ",longtable"
	}
	needs := `% Needs \usepackage{` + packages + "}\n"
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

func (p part) latex(caption string, height int, small bool) string {
	size, columns := "", "@{}"
	if small {
		size = fmt.Sprintf(`\footnotesize\setlength{\tabcolsep}{%gem}`+"\n", smallGap/2)
	}
	for _, c := range p {
		letter, ragged := "l", `\raggedright`
		if c.numeric {
			letter, ragged = "r", `\raggedleft`
		}
		if c.width < c.natural {
			letter = fmt.Sprintf(`>{%s\arraybackslash}p{%.3f\linewidth}`, ragged, c.width*smallType/textWidth)
		}
		columns += letter
	}
	rows, lines := make([]string, height), 0.0
	for i := range rows {
		cells := list.Mapped(p, func(c column) string { return latexText(c.texts[i]) })
		rows[i], lines = strings.Join(cells, " & ")+` \\`+"\n", lines+p.lines(i)
	}
	head, body := "\\toprule\n"+rows[0]+"\\midrule\n", strings.Join(rows[1:], "")+"\\bottomrule\n"
	if lines > mostFloatLines {
		return fmt.Sprintf("{%s\\begin{longtable}{%s@{}}\n\\caption{%s} \\\\\n%s\\endfirsthead\n%[4]s\\endhead\n"+
			"%s\\end{longtable}}\n", size, columns, caption, head, body)
	}
	return fmt.Sprintf("\\begin{table}[htbp]\n\\centering\n\\caption{%s}\n%s\\begin{tabular}{%s@{}}\n"+
		"%s%s\\end{tabular}\n\\end{table}\n", caption, size, columns, head, body)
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

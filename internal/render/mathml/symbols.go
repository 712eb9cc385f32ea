package mathml

import "strings"

// pairs reads "key value key value …".
func pairs(list string) map[string]string {
	fields := strings.Fields(list)
	table := make(map[string]string, len(fields)/2)
	for i := 0; i < len(fields); i += 2 {
		table[fields[i]] = fields[i+1]
	}
	return table
}

var (
	italics = pairs(`\alpha α \beta β \gamma γ \delta δ \epsilon ε \varepsilon ε \zeta ζ \eta η \theta θ
		\kappa κ \lambda λ \mu μ \nu ν \xi ξ \pi π \rho ρ \sigma σ \tau τ \phi ϕ \varphi φ \chi χ \psi ψ
		\omega ω \ell ℓ`)
	uprights = pairs(`\Gamma Γ \Delta Δ \Theta Θ \Lambda Λ \Pi Π \Sigma Σ \Phi Φ \Psi Ψ \Omega Ω
		\infty ∞ \partial ∂ \top ⊤ \% % \# # \dots … \ldots … \cdots ⋯ / / . . ! !`)
	operators = pairs(`+ + - − = = < &lt; > &gt; , , ; ; : : * ∗ \le ≤ \leq ≤ \ge ≥ \geq ≥ \ne ≠ \neq ≠
		\approx ≈ \sim ∼ \propto ∝ \pm ± \cdot ⋅ \times × \circ ∘ \in ∈ \to → \mid ∣ \sum ∑ \prod ∏ \int ∫`)
	fences  = pairs(`( ( ) ) [ [ ] ] | | \{ { \} } \lvert | \rvert | \lfloor ⌊ \rfloor ⌋ \lceil ⌈ \rceil ⌉`)
	accents = pairs(`\hat ^ \bar ¯ \overline ¯ \tilde ~`)

	spaces = map[string]string{
		`\,`: space("0.17"), `\;`: space("0.28"), `\ `: space("0.33"), `\quad`: space("1"), `\qquad`: space("2"), //nolint:gocritic // "\ " is TeX's space
	}
	functions = map[string]bool{
		`\ln`: true, `\log`: true, `\exp`: true, `\max`: true, `\min`: true, `\inf`: true, `\det`: true, `\Pr`: true,
	}
	// limits take their scripts below and above.
	limits = map[string]bool{`\sum`: true, `\prod`: true, `\max`: true, `\min`: true}
)

func space(ems string) string { return `<mspace width="` + ems + `em"></mspace>` }

func upright(name string) string { return `<mi mathvariant="normal">` + name + "</mi>" }

// symbol returns the markup of a token that takes no argument.
func symbol(token string) (markup string, ok bool) {
	switch {
	case italics[token] != "":
		return element("mi", italics[token]), true
	case uprights[token] != "":
		return upright(uprights[token]), true
	case functions[token]:
		return upright(token[1:]), true
	case operators[token] != "":
		return element("mo", operators[token]), true
	case fences[token] != "":
		return `<mo stretchy="false" lspace="0" rspace="0">` + fences[token] + "</mo>", true
	}
	markup, ok = spaces[token]
	return markup, ok
}

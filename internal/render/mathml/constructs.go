package mathml

import "strings"

// construct reads the arguments of a command that has just been consumed.
func (p *parser) construct(command string) string {
	switch command {
	case "{":
		defer p.expect("}")
		return p.sequence()
	case `\frac`:
		return element("mfrac", p.argument()+p.argument())
	case `\tfrac`:
		return `<mfrac displaystyle="false">` + p.argument() + p.argument() + "</mfrac>"
	case `\binom`:
		return `<mrow><mo>(</mo><mfrac linethickness="0">` + p.argument() + p.argument() + "</mfrac><mo>)</mo></mrow>"
	case `\sqrt`:
		return element("msqrt", p.argument())
	case `\text`:
		// Browsers trim ordinary spaces at the ends of an mtext.
		return element("mtext", strings.ReplaceAll(p.literal(), " ", "\u00a0"))
	case `\mathrm`, `\operatorname`:
		return upright(p.literal())
	case `\left`:
		return p.fenced()
	case `\begin`:
		return p.environment()
	case "":
		p.fail("missing argument")
		return ""
	}
	if mark, ok := accents[command]; ok {
		return `<mover accent="true">` + p.argument() + `<mo stretchy="false">` + mark + "</mo></mover>"
	}
	p.fail("unknown %s", command)
	return ""
}

var literalText = strings.NewReplacer(`\%`, "%", `\,`, "\u2009", `\ `, " ", "&", "&amp;", "<", "&lt;", ">", "&gt;")

// literal reads a braced argument as text.
func (p *parser) literal() string {
	p.expect("{")
	text, rest, closed := strings.Cut(p.rest, "}")
	if p.rest = rest; !closed {
		p.fail("missing }")
	}
	return literalText.Replace(text)
}

func (p *parser) fenced() string {
	content := p.fence() + p.sequence()
	p.expect(`\right`)
	return element("mrow", content+p.fence())
}

func (p *parser) fence() string {
	token := p.next()
	if token == "." {
		return ""
	}
	if fences[token] == "" {
		p.fail("%q is not a bracket", token)
	}
	return element("mo", fences[token])
}

func (p *parser) environment() string {
	name := p.literal()
	var rows strings.Builder
	for more := true; more; more = p.accept(`\\`) {
		cells := element("mtd", p.sequence())
		for p.accept("&") {
			cells += element("mtd", p.sequence())
		}
		rows.WriteString(element("mtr", cells))
	}
	p.expect(`\end`)
	if p.literal() != name {
		p.fail(`missing \end{%s}`, name)
	}
	switch name {
	case "aligned":
		return `<mtable class="aligned" displaystyle="true">` + rows.String() + "</mtable>"
	case "cases":
		return `<mrow><mo>{</mo><mtable class="cases">` + rows.String() + "</mtable></mrow>"
	}
	p.fail("unknown environment %s", name)
	return ""
}

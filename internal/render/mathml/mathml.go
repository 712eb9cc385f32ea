// Package mathml turns a small subset of TeX into MathML Core, which browsers
// draw without a script or a font download.
//
// The subset has fractions, roots, scripts, accents, fences, text, the
// environments "aligned" and "cases", and the symbols in symbols.go.
package mathml

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Convert returns tex as a <math> element in display style.
func Convert(tex string) (string, error) {
	p := parser{rest: tex}
	body := p.sequence()
	if p.rest != "" {
		p.fail("unexpected %s", p.peek())
	}
	if p.err != nil {
		return "", fmt.Errorf("formula %q: %w", tex, p.err)
	}
	return `<math display="block">` + body + "</math>", nil
}

type parser struct {
	rest string
	err  error
}

// fail keeps the first error and drops the input, which ends every loop.
func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
	p.rest = ""
}

// peek returns the next command or character, or "" at the end.
func (p *parser) peek() string {
	p.rest = strings.TrimLeft(p.rest, " \t\n")
	_, size := utf8.DecodeRuneInString(p.rest)
	if !strings.HasPrefix(p.rest, `\`) {
		return p.rest[:size]
	}
	for size < len(p.rest) && isLetter(p.rest[size]) {
		size++
	}
	return p.rest[:min(max(size, 2), len(p.rest))]
}

func (p *parser) next() string {
	token := p.peek()
	p.rest = p.rest[len(token):]
	return token
}

func (p *parser) accept(token string) bool {
	if p.peek() != token {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(token string) {
	if !p.accept(token) {
		p.fail("missing %s", token)
	}
}

// sequence reads terms up to whatever closes a group or a cell.
func (p *parser) sequence() string {
	var terms strings.Builder
	for previous := ""; ; {
		token := p.peek()
		switch token {
		case "", "}", "&", `\\`, `\right`, `\end`:
			return element("mrow", terms.String())
		}
		if isSign(token) && opensOperand(previous) {
			terms.WriteString(`<mo form="prefix">` + operators[p.next()] + "</mo>")
		} else {
			terms.WriteString(p.term(previous))
		}
		previous = token
	}
}

// term reads an atom with its scripts. A function's name gets a thin space on
// each side that has no space of its own.
func (p *parser) term(previous string) string {
	token := p.peek()
	term := p.scripts(p.atom(), limits[token])
	if !functions[token] {
		return term
	}
	if !opensOperand(previous) {
		term = spaces[`\,`] + term
	}
	if after := p.peek(); after != "(" && after != `\left` {
		term += spaces[`\,`]
	}
	return term
}

func (p *parser) scripts(base string, stacked bool) string {
	var below, above string
	for {
		switch {
		case below == "" && p.accept("_"):
			below = p.argument()
		case above == "" && p.accept("^"):
			above = p.argument()
		case above == "" && p.accept("'"):
			above = `<mo lspace="0" rspace="0">′</mo>`
		default:
			return attach(base, below, above, stacked)
		}
	}
}

func attach(base, below, above string, stacked bool) string {
	names := [...]string{"msub", "msup", "msubsup"}
	if stacked {
		names = [...]string{"munder", "mover", "munderover"}
	}
	switch {
	case below == "" && above == "":
		return base
	case above == "":
		return element(names[0], base+below)
	case below == "":
		return element(names[1], base+above)
	}
	return element(names[2], base+below+above)
}

// argument reads a group or one token: as in TeX, \frac12 is a half.
func (p *parser) argument() string {
	if token := p.peek(); token != "" && isDigit(token[0]) {
		return element("mn", p.next())
	}
	return p.atom()
}

func (p *parser) atom() string {
	token := p.peek()
	if token != "" && isDigit(token[0]) {
		return p.number()
	}
	p.next()
	if markup, ok := symbol(token); ok {
		return markup
	}
	if first, _ := utf8.DecodeRuneInString(token); unicode.IsLetter(first) {
		return element("mi", token)
	}
	return p.construct(token)
}

// number reads digits, with a decimal point and "{,}" between thousands.
func (p *parser) number() string {
	end := 0
	for end < len(p.rest) {
		if strings.HasPrefix(p.rest[end:], "{,}") {
			end += len("{,}")
			continue
		}
		point := p.rest[end] == '.' && end+1 < len(p.rest) && isDigit(p.rest[end+1])
		if !point && !isDigit(p.rest[end]) {
			break
		}
		end++
	}
	digits := strings.ReplaceAll(p.rest[:end], "{,}", ",")
	p.rest = p.rest[end:]
	return element("mn", digits)
}

func element(name, content string) string { return "<" + name + ">" + content + "</" + name + ">" }

func isDigit(c byte) bool      { return '0' <= c && c <= '9' }
func isLetter(c byte) bool     { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isSign(token string) bool { return token == "-" || token == "+" }

// opensOperand reports whether a sign after token belongs to what follows it.
func opensOperand(token string) bool {
	return token == "" || operators[token] != "" || spaces[token] != "" || token == "(" || token == "[" || token == `\{`
}

package view_test

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// This file is the student with a calculator: it reads a formula's TeX and does the arithmetic.

// An equation has the value of each of its lines; one with a symbol in it is NaN.
type equation struct {
	name  string
	lines []float64
}

func (e equation) result() float64 { return e.lines[len(e.lines)-1] }

var (
	plainName = strings.NewReplacer(`\sigma`, "σ", `\mu`, "μ", `\delta`, "δ", `\mathrm`, "", `\text`, "",
		`\`, "", "{", "", "}", "", "^", "", "_", "", " ", "")
	withoutLayout = strings.NewReplacer(`\\ & \quad`, "", `\left`, "", `\right`, "", `\,`, "", "{,}", "")
	texToken      = regexp.MustCompile(`\\[a-zA-Z]+|[\d.]+|\S`)
)

func readEquation(t *testing.T, tex string) equation {
	t.Helper()
	body, begins := strings.CutPrefix(tex, `\begin{aligned}`)
	body, ends := strings.CutSuffix(body, `\end{aligned}`)
	name, lines, equates := strings.Cut(body, "&=")
	if !begins || !ends || !equates {
		t.Fatalf("%s is not a worked equation", tex)
	}
	e := equation{name: plainName.Replace(name)}
	for line := range strings.SplitSeq(withoutLayout.Replace(lines), `\\ &=`) {
		e.lines = append(e.lines, evaluate(line))
	}
	return e
}

// A calculator holds the tokens that are still to be read.
type calculator []string

func evaluate(tex string) float64 {
	c := calculator(texToken.FindAllString(tex, -1))
	if value := c.sum(); len(c) == 0 {
		return value
	}
	return math.NaN()
}

func (c *calculator) take(token string) bool {
	if len(*c) == 0 || (*c)[0] != token {
		return false
	}
	*c = (*c)[1:]
	return true
}

func (c *calculator) sum() float64 {
	for value := c.product(); ; {
		switch {
		case c.take("+"):
			value += c.product()
		case c.take("-"):
			value -= c.product()
		default:
			return value
		}
	}
}

func (c *calculator) product() float64 {
	for value := c.factor(); ; {
		switch {
		case c.take(`\times`):
			value *= c.factor()
		case c.take("/"):
			value /= c.factor()
		default:
			return value
		}
	}
}

func (c *calculator) factor() float64 {
	if c.take("-") {
		return -c.factor()
	}
	value := c.atom()
	if c.take("^") {
		return math.Pow(value, c.atom())
	}
	return value
}

func (c *calculator) atom() float64 {
	if len(*c) == 0 {
		return math.NaN()
	}
	token := (*c)[0]
	*c = (*c)[1:]
	switch token {
	case "(":
		return c.sumUntil(")")
	case "[":
		return c.sumUntil("]")
	case "{":
		return c.sumUntil("}")
	case "|":
		return math.Abs(c.sumUntil("|"))
	case `\ln`:
		return math.Log(c.factor())
	case `\exp`:
		return math.Exp(c.factor())
	case `\frac`:
		return c.atom() / c.atom()
	case `\sqrt`:
		return math.Sqrt(c.atom())
	}
	if value, err := strconv.ParseFloat(token, 64); err == nil {
		return value
	}
	return math.NaN()
}

func (c *calculator) sumUntil(bracket string) float64 {
	if value := c.sum(); c.take(bracket) {
		return value
	}
	return math.NaN()
}

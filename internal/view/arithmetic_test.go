package view_test

import (
	"encoding/xml"
	"math"
	"strconv"
	"strings"
	"testing"
)

// This file is the student with a calculator: it reads a formula's MathML and does the arithmetic.

type node struct {
	XMLName  xml.Name
	Text     string `xml:",chardata"`
	Children []node `xml:",any"`
}

func (n node) flat() string {
	text := n.Text
	for _, child := range n.Children {
		text += child.flat()
	}
	return text
}

// An equation has the value of each of its lines; one with a symbol in it is NaN.
type equation struct {
	name  string
	lines []float64
}

func (e equation) result() float64 { return e.lines[len(e.lines)-1] }

func readEquation(t *testing.T, markup string) equation {
	t.Helper()
	var root node
	if err := xml.Unmarshal([]byte(markup), &root); err != nil {
		t.Fatal(err)
	}
	rows := root.Children[0].Children[0].Children
	var lines [][]node
	for _, row := range rows {
		terms := row.Children[1].Children[0].Children
		if terms[0].Text == "=" {
			lines = append(lines, nil)
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], terms[1:]...)
	}
	e := equation{name: rows[0].Children[0].flat()}
	for _, line := range lines {
		e.lines = append(e.lines, evaluate(line))
	}
	return e
}

// A calculator holds the terms that are still to be read.
type calculator []node

func evaluate(terms []node) float64 {
	c := calculator(terms)
	if value := c.sum(); len(c) == 0 {
		return value
	}
	return math.NaN()
}

func (c *calculator) take(symbol string) bool {
	if len(*c) == 0 || (*c)[0].Text != symbol {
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
		case c.take("−"):
			value -= c.product()
		default:
			return value
		}
	}
}

func (c *calculator) product() float64 {
	for value := c.factor(); ; {
		switch {
		case c.take("×"):
			value *= c.factor()
		case c.take("/"):
			value /= c.factor()
		default:
			return value
		}
	}
}

func (c *calculator) factor() float64 {
	if len(*c) == 0 {
		return math.NaN()
	}
	term := (*c)[0]
	*c = (*c)[1:]
	part := func(i int) float64 { return evaluate(term.Children[i : i+1]) }
	switch term.XMLName.Local + " " + term.Text {
	case "mspace ":
		return c.factor()
	case "mo −":
		return -c.factor()
	case "mo (", "mo [":
		return c.closed(c.sum())
	case "mo |":
		return c.closed(math.Abs(c.sum()))
	case "mi ln":
		return math.Log(c.factor())
	case "mi exp":
		return math.Exp(c.factor())
	case "mrow ":
		return evaluate(term.Children)
	case "mfrac ":
		return part(0) / part(1)
	case "msqrt ":
		return math.Sqrt(part(0))
	case "msup ":
		return math.Pow(part(0), part(1))
	}
	if value, err := strconv.ParseFloat(strings.ReplaceAll(term.Text, ",", ""), 64); err == nil {
		return value
	}
	return math.NaN()
}

// closed reads a closing bracket, which may carry an exponent.
func (c *calculator) closed(value float64) float64 {
	if len(*c) == 0 {
		return math.NaN()
	}
	bracket := (*c)[0]
	if *c = (*c)[1:]; bracket.XMLName.Local == "msup" {
		return math.Pow(value, evaluate(bracket.Children[1:]))
	}
	return value
}

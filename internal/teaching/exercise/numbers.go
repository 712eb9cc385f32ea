package exercise

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
)

// A Range is the values From, From + Step and so on, up to To.
type Range struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
	Step float64 `json:"step"`
}

// A Number is an input of a step. It may vary by seed, and {Name} stands for it in the text.
type Number struct {
	Name    string  `json:"name"`
	Label   string  `json:"label"`
	Value   float64 `json:"value"`
	Percent bool    `json:"percent,omitempty"`

	store func(float64)
}

func (n *Number) set(value float64) {
	// Twelve digits remove the binary noise of From + k × Step.
	n.Value, _ = strconv.ParseFloat(figure.Short(value), 64)
	n.store(n.Value)
}

// text shows every digit, since the student computes with it.
func (n *Number) text() string {
	value, sign := n.Value, ""
	if n.Percent {
		value, _ = strconv.ParseFloat(figure.Short(100*value), 64)
		sign = "%"
	}
	_, decimals, _ := strings.Cut(strconv.FormatFloat(value, 'f', -1, 64), ".")
	return figure.Fixed(value, len(decimals)) + sign
}

// Numbers lists the inputs that the step states: those of its problem, or else of its settings.
func (s *Step) Numbers() (numbers []*Number) {
	add := func(in any, key, name, label string) {
		holder, _ := in.(object)
		if value, ok := holder[key].(float64); ok {
			numbers = append(numbers, &Number{name, label, value, key == "volatility" || key == "mean", func(x float64) { holder[key] = x }})
		}
	}
	stated := s.Problem
	if stated == nil {
		stated = s.Settings
		add(stated["portfolio"], "value", "value", "Value")
	}
	positions, _ := stated["positions"].([]any)
	for i, position := range positions {
		suffix, of := "", ""
		if i > 0 {
			suffix = strconv.Itoa(i + 1)
		}
		if len(positions) > 1 {
			of = fmt.Sprint(" of position ", i+1)
		}
		for _, key := range []string{"value", "volatility", "mean", "price", "delta", "gamma", "duration", "convexity"} {
			add(position, key, key+suffix, strings.ToUpper(key[:1])+key[1:]+of)
		}
		holder, _ := position.(object)
		if outcomes, _ := holder["outcomes"].([]any); len(outcomes) > 0 {
			add(outcomes[0], "loss", "loss"+suffix, "First loss"+of)
		}
	}
	for _, key := range []string{"correlation", "horizon", "window", "days", "violations"} {
		add(stated, key, key, strings.ToUpper(key[:1])+key[1:])
	}
	add(stated, "nu", "nu", "Degrees of freedom")
	if levels, _ := stated["levels"].([]any); len(levels) == 1 {
		if level, ok := levels[0].(float64); ok {
			numbers = append(numbers, &Number{"level", "Level", level, true, func(x float64) { levels[0] = x }})
		}
	}
	return numbers
}

// mostValues keeps a range's count exact in a float64, with room to spare.
const mostValues = 1e9

// count is the number of values. It includes To even if rounding puts the last step just beyond it.
func (r Range) count() float64 { return math.Floor((r.To-r.From)/r.Step+1e-9) + 1 }

func (r Range) valid() bool { return r.Step > 0 && r.count() >= 2 && r.count() <= mostValues }

// draw depends on the seed and the name alone, so that steps which vary a number alike agree on it.
// Lecturers keep keys, so it must never change.
func (r Range) draw(seed, name string) float64 {
	hash := sha256.Sum256([]byte(seed + "\n" + name))
	return r.From + r.Step*float64(binary.BigEndian.Uint64(hash[:])%uint64(r.count()))
}

// vary draws the numbers of a seed, whose case and outer spaces do not count. No seed leaves them as written.
func (s *Step) vary(numbers []*Number, seed string) error {
	seed = strings.ToLower(strings.TrimSpace(seed))
	names := list.Mapped(numbers, func(n *Number) string { return n.Name })
	for _, name := range slices.Sorted(maps.Keys(s.Vary)) {
		at, r := slices.Index(names, name), s.Vary[name]
		switch {
		case at < 0:
			return refuse("It cannot vary %.40q. It states %s.", name, cmp.Or(notice.Listed(names, 20), "no number"))
		case !r.valid():
			return refuse("The range of {%s} must rise from its first value to its last, by a step above 0 that fits between them.", name)
		case !strings.Contains(s.Text+s.Question, "{"+name+"}"):
			return refuse("A number varies, but the student is not told it. Write {%s} where it belongs in the text or the question.", name)
		}
		if err := s.checkRange(numbers[at], r); err != nil {
			return err
		}
	}
	if seed == "" || len(s.Vary) == 0 {
		return nil
	}
	// Numbers that are each possible may be impossible together, as more violations than days are. Such a seed draws again.
	const mostDraws = 100
	written := list.Mapped(numbers, func(n *Number) float64 { return n.Value })
	for draw := range mostDraws {
		for _, n := range numbers {
			if r, varies := s.Vary[n.Name]; varies {
				n.set(r.draw(seed+strings.Repeat("\n", draw), n.Name))
			}
		}
		if s.check() == nil {
			return nil
		}
	}
	for i, n := range numbers {
		n.set(written[i])
	}
	return nil
}

// AtLargest sets each number that varies to the last of its range, which asks the most of the data.
func (s *Step) AtLargest() {
	for _, n := range s.Numbers() {
		if r, varies := s.Vary[n.Name]; r.valid() {
			n.set(r.From + (r.count()-1)*r.Step)
		} else if varies {
			n.set(r.From)
		}
	}
}

// checkRange tries the ends and the first step, so that the lecturer meets a bad value before a student does.
func (s *Step) checkRange(n *Number, r Range) error {
	defer n.set(n.Value)
	for _, steps := range slices.Compact([]float64{0, 1, r.count() - 1}) {
		n.set(r.From + steps*r.Step)
		if err := s.check(); err != nil {
			return refuse("{%s} cannot be %s. %v", n.Name, n.text(), err)
		}
	}
	return nil
}

package mathml

import (
	"encoding/xml"
	"fmt"
	"strings"
	"testing"
)

func ExampleConvert() {
	markup, _ := Convert(`\sigma_t^2`)
	fmt.Println(markup)
	// Output: <math display="block"><mrow><msubsup><mi>σ</mi><mi>t</mi><mn>2</mn></msubsup></mrow></math>
}

func TestConvert(t *testing.T) {
	for tex, want := range map[string]string{
		`\frac12`:             "<mfrac><mn>1</mn><mn>2</mn></mfrac>",
		`x^2_t`:               "<msubsup><mi>x</mi><mi>t</mi><mn>2</mn></msubsup>",
		`\sqrt{h}`:            "<msqrt><mrow><mi>h</mi></mrow></msqrt>",
		`\sum_i^n`:            "<munderover><mo>∑</mo><mi>i</mi><mi>n</mi></munderover>",
		`\int_c^1`:            "<msubsup><mo>∫</mo><mi>c</mi><mn>1</mn></msubsup>",
		`27{,}800.5`:          "<mn>27,800.5</mn>",
		`a - b`:               "<mi>a</mi><mo>−</mo><mi>b</mi>",
		`a = -b`:              `<mo>=</mo><mo form="prefix">−</mo><mi>b</mi>`,
		`a < b`:               "<mo>&lt;</mo>",
		`\text{ if <b>}`:      "<mtext>\u00a0if\u00a0&lt;b&gt;</mtext>",
		`\hat\mu`:             `<mover accent="true"><mi>μ</mi><mo stretchy="false">^</mo></mover>`,
		`\left( x \right]`:    "<mo>(</mo><mrow><mi>x</mi></mrow><mo>]</mo>",
		`\ln x`:               `<mi mathvariant="normal">ln</mi><mspace width="0.17em"></mspace><mi>x</mi>`,
		`\mathrm{VaR}_{99\%}`: `<msub><mi mathvariant="normal">VaR</mi><mrow><mn>99</mn><mi mathvariant="normal">%</mi>`,

		`\begin{aligned} a &= 1 \\ &= 2 \end{aligned}`: "<mn>1</mn></mrow></mtd></mtr><mtr><mtd><mrow></mrow></mtd>",
	} {
		if got, err := Convert(tex); err != nil || !strings.Contains(got, want) {
			t.Errorf("%s gives %s, %v; want it to hold %s", tex, got, err, want)
		}
	}
}

func TestConvertRefusesWhatItDoesNotKnow(t *testing.T) {
	for _, tex := range []string{
		`\href{x}`, `{a`, `a}`, `\frac{a}`, `a^`, `a^1^2`, `\left( a`, `\left x \right)`, `\text{a`, `a & b`, `\`,
		`\begin{cases} a \end{aligned}`, `\begin{array} a \end{array}`,
	} {
		if got, err := Convert(tex); err == nil {
			t.Errorf("%s gives %s, want an error", tex, got)
		}
	}
}

func FuzzConvertGivesWellFormedMarkup(f *testing.F) {
	f.Add(`\begin{cases} \frac{a'}{\sqrt b} & \text{a & <b>} \\ \left| \max_i x \right. \end{cases}`)
	f.Fuzz(func(t *testing.T, tex string) {
		markup, err := Convert(tex)
		if err != nil || strings.ContainsFunc(tex, func(r rune) bool { return r < ' ' || r >= 0xfffd }) {
			return
		}
		if err := xml.Unmarshal([]byte(markup), new(struct{})); err != nil {
			t.Errorf("%s gives %s: %v", tex, markup, err)
		}
	})
}

package catalogue_test

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/model/forecast"
	"varlab/internal/model/volatilities"
	"varlab/internal/study/settings"
)

// returns writes two correlated series of skewed, heavy-tailed returns whose volatility has a fast and a slow part.
func returns(days int, scale float64) []market.File {
	rng, text, fast, slow := rand.New(rand.NewPCG(7, 7)), []byte("A,B\n"), 1.0, 1.0
	for range days {
		z := rng.NormFloat64()*math.Exp(0.35*rng.NormFloat64()-0.12) - 0.2*(rng.ExpFloat64()-1)
		a := math.Sqrt(0.1+0.5*fast+0.4*slow) * z
		b := 0.4*slow*a + rng.NormFloat64()
		fast, slow = 0.7*fast+0.3*a*a*(1-0.4*math.Copysign(1, a)), 0.97*slow+0.03*a*a
		text = fmt.Appendf(text, "%g,%g\n", scale*a, scale*b)
	}
	return []market.File{{Name: "returns.csv", Data: text}}
}

// bars writes the first of those series as prices, with highs and lows.
func bars(returns market.File) market.File {
	rng, text, price := rand.New(rand.NewPCG(8, 8)), []byte("High,Low,Close\n1e3,1e3,1e3\n"), 1e3
	for _, row := range strings.Fields(string(returns.Data))[1:] {
		r, _ := strconv.ParseFloat(strings.Split(row, ",")[0], 64)
		last, beyond := price, math.Abs(r)*rng.Float64()
		price *= math.Exp(r)
		text = fmt.Appendf(text, "%g,%g,%g\n", max(last, price)*math.Exp(beyond), min(last, price)*math.Exp(-beyond), price)
	}
	return market.File{Name: "bars.csv", Data: text}
}

func ask(files []market.File, name string, window int, view string) ([]byte, error) {
	input := `"input":{"kind":"returns","percent":false,"jumps":"keep"}`
	if (settings.Model{Name: name}).NeedsRanges() {
		files, input = []market.File{bars(files[0])}, `"returns":"log","input":{"jumps":"keep"}`
	}
	return enginetest.Ask(files, fmt.Sprintf(`{`+input+`,"window":%d,"levels":[0.95],"side":"both","models":[%q]}`, window, name),
		`{"view":"`+view+`"}`)
}

// fitted returns a model's next VaR and its parameters.
func fitted(t *testing.T, files []market.File, name string, window int) (float64, map[string]float64) {
	t.Helper()
	type fit struct{ Params map[string]float64 }
	var report struct {
		Models []struct {
			Fit    fit
			Levels []struct {
				Fit  fit
				Next struct{ VaR, ES float64 }
			}
		}
	}
	body, err := ask(files, name, window, "report")
	if err != nil || json.Unmarshal(body, &report) != nil {
		t.Fatalf("window %d: %v", window, err)
	}
	m := report.Models[0]
	for _, level := range m.Levels {
		if next := level.Next; !(next.ES >= next.VaR && next.VaR != 0) {
			t.Errorf("window %d: VaR %v and ES %v", window, next.VaR, next.ES)
		}
	}
	if m.Fit.Params == nil {
		m.Fit = m.Levels[0].Fit
	}
	return m.Levels[0].Next.VaR, m.Fit.Params
}

// exercised returns a model for each definition that needs no columns, with the definition.
func exercised() map[string]model.About {
	models, plain := map[string]model.About{}, model.Cell{Volatility: volatilities.GARCH}
	for _, vol := range catalogue.Volatilities {
		models[model.Cell{Volatility: vol, Shock: catalogue.Shocks[0]}.Name()] = vol.About
	}
	for _, shock := range catalogue.Shocks[1:] {
		models[model.Cell{Volatility: plain.Volatility, Shock: shock}.Name()] = shock.About
	}
	for _, direct := range catalogue.Directs {
		if _, reads := direct.Method.(model.Reader); !reads {
			models[direct.Name] = direct.About
		}
	}
	return models
}

// TestEveryDefinitionConforms holds whatever is in the registry to what a definition promises.
func TestEveryDefinitionConforms(t *testing.T) {
	const days, factor = 800, 4
	// They are small enough for no draw to reach −100%, where a price stops.
	small, large := returns(days, 0.005), returns(days, 0.005*factor)
	forecasts, explanations := map[float64]string{}, map[string]string{}
	for name, about := range exercised() {
		t.Run(name, func(t *testing.T) {
			entry, _ := catalogue.Lookup(name)
			valueAtRisk, params := fitted(t, small, name, days)
			largerVaR, larger := fitted(t, large, name, days)
			if math.Abs(largerVaR/valueAtRisk-factor) > 1e-4 {
				t.Errorf("VaR is %v, and %v on returns %d times as large", valueAtRisk, largerVaR, factor)
			}
			for key, value := range params {
				param, described := model.FindParam(entry.Params(), key)
				if want := value * math.Pow(factor, param.Unit.Power); !described || math.Abs(larger[key]-want) > 1e-3*math.Abs(want) {
					t.Errorf("%s goes from %v to %v with the returns, and is described as %+v", key, value, larger[key], param)
				}
			}

			if _, switches := entry.Method().(model.Switch); !switches {
				explanation, err := ask(small, name, days, "explain")
				if err != nil {
					t.Fatal(err)
				}
				words := strings.Map(func(r rune) rune { return map[bool]rune{true: -1, false: r}[r >= '0' && r <= '9'] }, string(explanation))
				if other := forecasts[valueAtRisk] + explanations[words]; other != "" && !(settings.Model{Name: name}).MultiAsset() {
					t.Errorf("it forecasts or is explained as %s", other)
				}
				forecasts[valueAtRisk], explanations[words] = about.Name, about.Name
			}

			shortest := settings.Model{Name: name}.MinWindow()
			fitted(t, returns(shortest+2, 0.01), name, shortest)
			if _, err := ask(small, name, shortest-1, "report"); err == nil {
				t.Errorf("a window of %d is accepted", shortest-1)
			}
		})
	}
}

func TestEveryDefinitionIsComplete(t *testing.T) {
	var abouts []model.About
	for _, vol := range catalogue.Volatilities {
		if abouts = append(abouts, vol.About); vol.Explain == nil || vol.Variance == nil && vol.Covariance == nil || !vol.MultiAsset() && vol.FitCost*vol.FilterCost == 0 {
			t.Errorf("%s needs an explanation, and a covariance or a variance with its costs", vol.Name)
		}
	}
	for _, shock := range catalogue.Shocks {
		if abouts = append(abouts, shock.About); shock.Law == nil || shock.Explain == nil || (shock.Family == nil) != (shock.LikelihoodCost == 0) {
			t.Errorf("%s needs a law, an explanation, and with a family its cost", shock.Name)
		}
	}
	for _, direct := range catalogue.Directs {
		abouts = append(abouts, direct.About)
	}
	options := map[string]model.Option{}
	for i, about := range abouts {
		help := about.Help
		if slices.Contains([]string{about.Label, help.Summary, help.Formula, help.Assumes, help.Fails}, "") {
			t.Errorf("%s lacks a label or a part of its help", about.Name)
		}
		if slices.ContainsFunc(abouts[:i], func(other model.About) bool { return other.Name == about.Name }) {
			t.Errorf("%s is defined twice", about.Name)
		}
		for _, option := range about.Options {
			option.Tag = nil
			if known, shared := options[option.Key]; shared && !reflect.DeepEqual(known, option) || option.Label == "" || option.Help == "" {
				t.Errorf("the option %s of %s lacks its words, or differs from another of that key", option.Key, about.Name)
			}
			options[option.Key] = option
		}
	}
	for _, entry := range catalogue.Entries() {
		for key, value := range entry.Defaults {
			if option, _ := entry.Option(key); !option.Allows(value) {
				t.Errorf("%s: the default %v of %s is not allowed", entry.Name, value, key)
			}
		}
	}
}

func TestNoCodeTestsAModelsName(t *testing.T) {
	var names []string
	for _, entry := range catalogue.Entries() {
		names = append(append(names, entry.Name), strings.Split(entry.Name, "/")...)
	}
	check := func(path string, operands ...ast.Expr) {
		for _, operand := range operands {
			if literal, ok := operand.(*ast.BasicLit); ok {
				if text, _ := strconv.Unquote(literal.Value); slices.Contains(names, text) && len(text) > 1 {
					t.Errorf("%s compares with %s", path, literal.Value)
				}
			}
		}
	}
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.BinaryExpr:
				check(path, node.X, node.Y)
			case *ast.CaseClause:
				check(path, node.List...)
			}
			return true
		})
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestAMeanIsOfferedOnlyWhereItIsDefined(t *testing.T) {
	for _, listing := range catalogue.All().Models {
		entry, _ := catalogue.Lookup(listing.Name)
		offered, narrowed := listing.Words[model.Mean.Key]
		if !narrowed {
			offered = model.Mean.Words
		}
		for _, cell := range entry.Cells() {
			for _, word := range model.Mean.Words {
				err := forecast.Check(cell, entry.Defaults.With(model.Mean.Key, word))
				if slices.Contains(offered, word) != (err == nil) {
					t.Errorf("%s offers %v, and the mean %q gives the error %v", listing.Name, offered, word, err)
				}
			}
		}
	}
}

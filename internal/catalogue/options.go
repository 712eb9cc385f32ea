package catalogue

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"varlab/internal/volatility"
)

// A Kind says what an option's value looks like, apart from its Words.
type Kind string

// The kinds of option.
const (
	Number  Kind = "number"  // between Min and Max
	Integer Kind = "integer" // whole, between Min and Max
	Choice  Kind = "choice"  // one of Words only
	Boolean Kind = "boolean"
	Text    Kind = "text"    // at most Max characters
	Orders  Kind = "orders"  // {ar, ma}, each between Min and Max
	Columns Kind = "columns" // a map from level to column name
)

// An Option is a setting of one model.
type Option struct {
	Key   string  `json:"key"`
	Label string  `json:"label"`
	Kind  Kind    `json:"kind"`
	Min   float64 `json:"min"`
	Max   float64 `json:"max"`
	// Words are values allowed besides those of the kind, such as "fit".
	Words []string `json:"words,omitempty"`
	// Default is nil for an option that is unset unless given.
	Default any    `json:"default,omitempty"`
	Help    string `json:"help"`
}

// Options lists every model option. The maxima bound the cost of a run.
var Options = []Option{
	{"mean", "Mean", Orders, 0, volatility.MaxOrder, []string{"zero", "constant", "auto"}, "constant", "The expected return: zero, constant, ARMA, or the ARMA order with the best BIC on the first window."},
	{"p", "Lagged shocks p", Integer, 1, volatility.MaxOrder, nil, 1.0, "How many past shocks enter the volatility."},
	{"q", "Lagged variances q", Integer, 0, volatility.MaxOrder, nil, 1.0, "How many past variances enter the volatility; 0 is pure ARCH."},
	{"lambda", "Decay λ", Number, 0.5, 0.9999, []string{"fit"}, volatility.RiskMetricsDecay, "The weight that yesterday's variance keeps."},
	{"nu", "Degrees of freedom ν", Number, 2.05, 500, []string{"fit"}, nil, "Smaller means heavier tails. Unless given, t and skewed t fit it, and Monte Carlo draws normal returns."},
	{"quantile", "Quantile rule", Choice, 0, 0, []string{"lower", "interpolated", "conservative"}, "lower", "Which ordered loss is the VaR: of 1,000 at 99%, the 11th largest, between the two, or the 10th."},
	{"decay", "Age decay", Number, 0.5, 1, nil, 0.98, "Each day of age multiplies an observation's weight by this."},
	{"resamples", "Resamples", Integer, 1, 100_000, nil, nil, "Draw this many resamples instead of taking their exact limit."},
	{"tail", "Tail fraction", Number, 0.001, 0.5, nil, 0.1, "The share of the window that lies in the fitted tail."},
	{"exceedances", "Exceedances", Integer, 10, 500_000, nil, nil, "The number of losses in the fitted tail, instead of a fraction."},
	{"threshold", "Threshold", Number, -1e15, 1e15, nil, nil, "A fixed start of the tail: a loss for the constant row, a number of standard deviations for the others."},
	{"paths", "Paths", Integer, 100, 1_000_000, nil, 5000.0, "Simulated paths a forecast, for Monte Carlo and for simulated horizons."},
	{"diversified", "Diversified", Boolean, 0, 0, nil, true, "When false, the stand-alone VaRs of the assets are added up."},
	{"window", "Own window", Integer, 2, 1_000_000, nil, nil, "A shorter moving window for this model, tested on the same days as the rest."},
	{"label", "Label", Text, 0, 80, nil, nil, "The name shown in tables and charts."},
	{"var", "VaR columns", Columns, 0, 0, nil, nil, "For each level, the column that holds the VaR forecast for its own row."},
	{"es", "ES columns", Columns, 0, 0, nil, nil, "For each level, the column that holds the ES forecast for its own row."},
}

// OptionFor returns the option with this key, which must be one of an Entry's.
func OptionFor(key string) Option {
	return Options[slices.IndexFunc(Options, func(o Option) bool { return o.Key == key })]
}

// Allows reports whether a value, as encoding/json decodes it, suits the option.
func (o Option) Allows(value any) bool {
	switch v := value.(type) {
	case string:
		return slices.Contains(o.Words, v) || o.Kind == Text && v != "" && len([]rune(v)) <= int(o.Max)
	case bool:
		return o.Kind == Boolean
	case float64:
		return o.Kind == Number && o.within(v) || o.Kind == Integer && o.whole(v)
	case map[string]any:
		return o.Kind == Orders && o.allowsOrders(v) || o.Kind == Columns && allowsColumns(v)
	}
	return false
}

func (o Option) within(v float64) bool { return v >= o.Min && v <= o.Max }
func (o Option) whole(v float64) bool  { return o.within(v) && v == math.Trunc(v) }

func (o Option) allowsOrders(orders map[string]any) bool {
	for key, value := range orders {
		order, ok := value.(float64)
		if key != "ar" && key != "ma" || !ok || !o.whole(order) {
			return false
		}
	}
	return true
}

func allowsColumns(columns map[string]any) bool {
	seen := map[float64]bool{}
	for key, value := range columns {
		level, err := strconv.ParseFloat(key, 64)
		if name, _ := value.(string); err != nil || !(level > 0.5 && level < 1) || name == "" || seen[level] {
			return false
		}
		seen[level] = true
	}
	return true
}

// Values says in words what the option allows.
func (o Option) Values() string {
	span := fmt.Sprintf("from %.10g to %.10g", o.Min, o.Max)
	var forms []string
	for _, word := range o.Words {
		forms = append(forms, strconv.Quote(word))
	}
	switch o.Kind {
	case Number:
		forms = append(forms, "a number "+span)
	case Integer:
		forms = append(forms, "a whole number "+span)
	case Boolean:
		forms = append(forms, "true", "false")
	case Text:
		forms = append(forms, fmt.Sprintf("text of at most %g characters", o.Max))
	case Orders:
		forms = append(forms, `{"ar": p, "ma": q} with orders `+span)
	case Columns:
		forms = append(forms, `a map from level to column, such as {"0.99": "Forecast99"}`)
	}
	return strings.Join(forms, " or ")
}

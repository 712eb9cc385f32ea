// Package forecasts is the Forecast section: a model's fit and its orders.
package forecasts

import (
	"varlab/internal/study/plan"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"forecast": present.OfOneModel(plan.Fits|plan.Volatilities, fitReport),
	"orders":   {Needs: ordersNeeds, Build: orders, Method: ordersMethod},
}

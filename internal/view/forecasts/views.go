// Package forecasts is the Forecast section: a model's fit and its orders.
package forecasts

import (
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"forecast": present.OfOneModel(study.Fits|study.Volatilities, fitReport),
	"orders":   {Needs: ordersNeeds, Build: orders, Method: ordersMethod},
}

// Package backtest judges VaR and ES forecasts by the losses that followed. It
// knows no model: a [Series] of forecasts goes in, tests come out.
//
// [Quick] gives the count of violations, the coverage tests and the verdict.
// [Full] adds the tests that need simulation, [Joint] those that span levels,
// [Basel] the capital charge, and [Compare] ranks several models.
//
// Violations are rare, so the asymptotic distribution of most statistics is a
// poor guide even with thousands of days. A [Test] therefore carries a
// finite-sample p-value beside the asymptotic one, exact where the distribution
// can be summed and simulated elsewhere, and its verdict rests on that.
package backtest

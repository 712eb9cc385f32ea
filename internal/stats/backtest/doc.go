// Package backtest judges VaR and ES forecasts by the losses that followed. It
// knows no model: a [Series] of forecasts goes in, tests come out.
//
// [Table] lists the tests. [Quick] draws the conclusions from them as cheaply as
// it can, and [Full] draws the same ones and gives every p-value. [Joint] runs
// the tests that span levels, [Basel] applies the supervisors' rules, [Compare]
// ranks several models and [Recommend] picks one.
//
// Violations are rare, so the asymptotic distribution of most statistics is a
// poor guide even with thousands of days. A [Test] therefore carries a
// finite-sample p-value beside the asymptotic one, exact where the distribution
// can be summed and simulated elsewhere, and its verdict rests on that.
package backtest

package volatility

import "fmt"

// A Term is a number that enters a forecast, in the data's units. Its name is that in the formula, where t is the
// forecast day, r a return, e a residual, z a standardised one, h a variance, and s² the variance that the recursion starts from.
type Term struct {
	Name  string
	Value float64
}

// Terms returns what, with the parameters, gives the last Run's Mean and Sigma.
// After a substitution they are the terms of the EWMA that answered.
func (f *Filter) Terms() []Term {
	l := f.active
	terms := l.meanTerms()
	if l.scale == 0 {
		return terms
	}
	return append(terms, l.model.terms(l)...)
}

// lagTerms lists p residuals, standardised too if asked, q variances and the start-up.
func (l *likelihood) lagTerms(p, q int, standardised bool) []Term {
	var terms []Term
	for lag := 1; lag <= max(p, q); lag++ {
		d := l.ago(lag)
		if lag <= p && lag > l.spec.Mean.MA {
			terms = append(terms, lagged("e", lag, l.scale*d.e))
		}
		if lag <= p && standardised {
			terms = append(terms, lagged("z", lag, d.e*d.invSigma))
		}
		if lag <= q {
			sigma := l.scale / d.invSigma
			terms = append(terms, lagged("h", lag, sigma*sigma))
		}
	}
	return append(terms, Term{"s²", l.s2 * l.scale * l.scale})
}

func (l *likelihood) meanTerms() []Term {
	var terms []Term
	if l.spec.averagesMean() {
		terms = append(terms, Term{"μ", l.centre})
	}
	for lag := 1; lag <= l.spec.Mean.AR; lag++ {
		terms = append(terms, lagged("r", lag, l.centre+l.scale*(l.c[mu]+l.ago(lag).y)))
	}
	for lag := 1; lag <= l.spec.Mean.MA; lag++ {
		terms = append(terms, lagged("e", lag, l.scale*l.ago(lag).e))
	}
	return terms
}

func lagged(symbol string, lag int, value float64) Term {
	return Term{fmt.Sprintf("%s[t−%d]", symbol, lag), value}
}

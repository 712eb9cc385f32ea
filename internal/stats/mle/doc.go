// Package mle maximises a log-likelihood over a region cut out by linear
// limits, and gives standard errors at the maximum.
//
// The method is Newton's, damped after Levenberg and Marquardt where the
// quadratic model is poor, with an active set for the limits. It is built for
// problems of a few parameters that are solved thousands of times from nearby
// starts: a search allocates nothing and asks for as few Hessians as it can.
//
// Matrices are flat, row after row.
package mle

// Package certify defines the certificate of an answer, and checks it.
//
// The package shares no code with the solver and uses only integer arithmetic.
// docs/certificate.md describes the file format, says why each check suffices,
// and lists the files that must be trusted. Package plain makes the same checks
// in far fewer lines, slowly: read that one first.
//
// # Notation
//
// The columns and then the rows of a model are its entries, numbered k. With
// z = (x, y) and M = [[Q, -Aᵀ], [A, 0]], let
//
//	w = (M + εI)z + (c, 0).
//
// A column has the value z[k] and the multiplier w[k]; a row has the value w[k]
// and the multiplier z[k]. For every ε > 0 exactly one z keeps each value within
// its bounds, at the lower one if its multiplier is positive and at the upper
// one if it is negative. A certificate lists the first terms of that z as a
// series in ε. Term t is the coefficient of ε^(t-1).
//
// # Reading the source
//
// check.go is the outline. The conditions of the levels are in answer.go,
// sink.go and objective.go. They ask only for signs, which entry.go computes
// without reducing a fraction, and rounding.go often sooner. ties.go and
// convexity.go each open an argument of their own. The files whose names begin
// with "file" read and write certificates, and are no part of the proof.
package certify

// Package rational holds the exact numbers of models and results.
//
// A [Number] is one immutable fraction in lowest terms. An integer, a decimal
// or a double takes no heap memory while its numerator and denominator fit in
// 64 bits, as nearly all model data do. A [Vector] is many fractions over one
// common denominator: the form in which solutions are computed and checked,
// because it needs no greatest common divisors.
package rational

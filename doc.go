// Package uso solves linear and convex quadratic programs exactly.
//
// Every such program orients the edges of a cube so that there is exactly one
// sink, and the sink gives one canonical answer: the shortest primal and dual
// optimum, or the smallest repair of an infeasible or unbounded model. [Solve]
// finds it, and returns nothing that package certify has not accepted.
//
// Build a model with package model, or read one with package modelfile.
package uso

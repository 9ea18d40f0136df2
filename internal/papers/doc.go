// Package papers holds the experiments of Gärtner, Schurr and Jaggi on small
// cubes, behind the commands cube and series. Nothing here serves a solve.
//
// A [Subject] is an orientation with names for its directions. Each experiment
// has a file of its name, and returns a [Report] that prints as text and marshals
// as JSON. The files named lcp*.go handle linear complementarity problems, and
// [StandardForm] rewrites a model in the form that the papers assume.
package papers

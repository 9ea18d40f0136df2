package seesaw

// The search that derives the table imports internal/papers, which imports
// this package, so it has to be an external test.
const (
	FourCubeDigits      = digits
	FourCubeDimension   = fourCubeDimension
	FourCubeEvaluations = fourCubeEvaluations
)

var (
	FourCubeClass = fourCubeClass
	FourCubeKey   = keyOf
	FourCubeTable = table
)

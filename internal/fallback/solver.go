package fallback

// Reasons of the exact methods in internal/solver and the package uso.
const (
	// OutsidePivotingClass: a box QP looked fit for parametric pivoting, but was not, so a general method solved it.
	OutsidePivotingClass Reason = "outside-pivoting-class"

	// SingularBasis: a guessed basis was singular in exact arithmetic, and was completed with slacks.
	SingularBasis Reason = "singular-basis"

	// FalseWitness: a guide's Farkas vector or ray was none in exact arithmetic.
	FalseWitness Reason = "false-witness"

	// FalseVerdict: a guide found no optimum, but auxiliary LPs showed that there is one.
	FalseVerdict Reason = "false-verdict"

	// DenseRepair: the factors for the smallest repair filled in, so it was found by pivoting.
	DenseRepair Reason = "dense-repair"

	// MoreDigits: refinement in float64 made too little progress, and pivoting went on with longer numbers.
	MoreDigits Reason = "more-digits"

	// FreshPrime: the exact solve failed, perhaps because its prime divides a minor, and ran again with another.
	FreshPrime Reason = "fresh-prime"

	// CubeSearch: the guides failed with both primes, and the least-index rule searched the cube.
	CubeSearch Reason = "cube-search"
)

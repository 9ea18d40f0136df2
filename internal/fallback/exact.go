package fallback

// Reasons of the exact linear algebra, of parametric pivoting and of the Birkhoff projection.
const (
	// LiftedAgain: the numerators read off a first lifting were wrong, and the system was lifted a second time.
	LiftedAgain Reason = "lifted-again"

	// FrontsTooLarge: the multifrontal factors would not fit in memory, and the slower general elimination went on.
	FrontsTooLarge Reason = "fronts-too-large"

	// FloatPivoting: parametric pivoting in float64 did not find the optimal face, and exact pivots or another method took over.
	FloatPivoting Reason = "float-pivoting"

	// BirkhoffNewton: Newton's method did not find the positive entries, and the general solver took over.
	BirkhoffNewton Reason = "birkhoff-newton"
)

package fallback

// Reasons of the proof that an objective is convex, in internal/convexity.
const (
	// ConvexityFixedPoint: a block of Q was too ill-conditioned for a Cholesky
	// factor in float64, and was factored with longer numbers.
	ConvexityFixedPoint Reason = "convexity-fixed-point"

	// ConvexityElimination: no rounded factor of a block of Q was accepted, and
	// exact elimination decided.
	ConvexityElimination Reason = "convexity-elimination"
)

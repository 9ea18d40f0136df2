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

// Reasons for which the simplex method stops or changes course.
const (
	// SimplexIterationLimit: the simplex method took far more iterations than the model's size warrants, and stopped.
	SimplexIterationLimit Reason = "simplex-iteration-limit"

	// SimplexUnstable: the factors of the basis lost their accuracy again and again, and the simplex method stopped.
	SimplexUnstable Reason = "simplex-unstable"

	// SimplexOverflow: a value or a reduced cost left the range of float64, and the simplex method stopped.
	SimplexOverflow Reason = "simplex-overflow"

	// SimplexCleanupLimit: the primal and the dual simplex method kept undoing each other's work, and stopped.
	SimplexCleanupLimit Reason = "simplex-cleanup-limit"

	// SimplexLooserTolerance: the simplex method seemed to be chasing rounding errors, and went on with wider tolerances.
	SimplexLooserTolerance Reason = "simplex-looser-tolerance"

	// SimplexSingularBasis: pivots led to a singular basis, and slacks took the place of its dependent columns.
	SimplexSingularBasis Reason = "simplex-singular-basis"

	// PresolveMisled: the status of the presolved model did not hold for the whole one, which was solved instead.
	PresolveMisled Reason = "presolve-misled"

	// MissedOptimum: an auxiliary LP that must have an optimum seemed to have none, and was solved again.
	MissedOptimum Reason = "missed-optimum"
)

// Reasons for which the active-set method stops.
const (
	// ActiveSetIterationLimit: the active-set method took far more iterations than the model's size warrants, and stopped.
	ActiveSetIterationLimit Reason = "active-set-iteration-limit"

	// ActiveSetUnstable: the active set kept turning singular, or its factors inaccurate, and the method stopped.
	ActiveSetUnstable Reason = "active-set-unstable"
)

// Reasons for which the interior-point method or its crossover stops or changes course.
const (
	// InteriorIterationLimit: the interior-point method reached its limit of iterations short of the optimum.
	InteriorIterationLimit Reason = "interior-iteration-limit"

	// InteriorNoProgress: the residuals and the gap of the interior-point method stopped falling short of the optimum.
	InteriorNoProgress Reason = "interior-no-progress"

	// InteriorOverflow: the iterates of the interior-point method left the range of float64.
	InteriorOverflow Reason = "interior-overflow"

	// InteriorFactorTooLarge: no factor of the Newton equations fits in memory, so the interior-point method did not run.
	InteriorFactorTooLarge Reason = "interior-factor-too-large"

	// InteriorRestart: the interior-point method started again, on the full KKT matrix and with more regularisation.
	InteriorRestart Reason = "interior-restart"

	// CrossoverFailed: no optimal basis was found near the interior point's optimum.
	CrossoverFailed Reason = "crossover-failed"

	// CrossoverNeeded: the interior point's active set was tried as it stood, proved singular, and got a crossover after all.
	CrossoverNeeded Reason = "crossover-needed"
)

// Reasons for which pivoting in high precision stops or changes course. After a stop it gets more digits.
const (
	// PreciseSingularBasis: the basis seemed singular at this precision.
	PreciseSingularBasis Reason = "precise-singular-basis"

	// PreciseInaccurate: two ways to compute one number disagreed at this precision.
	PreciseInaccurate Reason = "precise-inaccurate"

	// PreciseCycling: rounding errors led back to an earlier basis.
	PreciseCycling Reason = "precise-cycling"

	// PreciseIterationLimit: high-precision pivoting took far more iterations than the model's size warrants.
	PreciseIterationLimit Reason = "precise-iteration-limit"

	// PreciseTableauDropped: the dense double-double tableau had too few digits, and sparse factors took its place.
	PreciseTableauDropped Reason = "precise-tableau-dropped"
)

// Reasons for which the choice among the methods changes.
const (
	// NoRoomForRace: there was too little memory to run two methods side by side, so only one ran.
	NoRoomForRace Reason = "no-room-for-race"
)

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

// Reasons of the proof that an objective is convex, in internal/convexity.
const (
	// ConvexityFixedPoint: a block of Q was too ill-conditioned for a Cholesky
	// factor in float64, and was factored with longer numbers.
	ConvexityFixedPoint Reason = "convexity-fixed-point"

	// ConvexityElimination: no rounded factor of a block of Q was accepted, and
	// exact elimination decided.
	ConvexityElimination Reason = "convexity-elimination"
)

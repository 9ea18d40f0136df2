package fallback

// Reasons of the exact methods in internal/solver and the package uso.
const (
	// FreshPrime: the exact solve failed, perhaps because its prime divides a minor, and ran again with another.
	FreshPrime Reason = "fresh-prime"

	// CubeSearch: the guides failed with both primes, and the least-index rule searched the cube.
	CubeSearch Reason = "cube-search"
)

// Package series expands the solution at a vertex of a model's cube in powers of ε.
//
// For ε > 0, every column and row of a convex model has a value and a multiplier:
//
//	column j:  value xⱼ           multiplier (c + Qx − Aᵀy + εx)ⱼ
//	row i:     value (Ax + εy)ᵢ   multiplier yᵢ
//
// For a maximisation, c and Q are negated first. A vertex says which finite
// sides are released. The other sides are active and pin the value, and an
// entry with no active side has multiplier 0. With z = (x, y) and
// M = [[Q, −Aᵀ], [A, 0]], what is left is a linear system (M_J + εI)z = r in
// the unpinned columns and the pinned rows J. Its solution is a Laurent series
//
//	z(ε) = z₋₁/ε + z₀ + εz₁ + …
//
// where z₋₁ is the projection of r on the kernel of M_J, and
// z_k = (−1)ᵏ(M_J⁺)ᵏ⁺¹r. M_J may have any rank.
//
// There are two routes to it that share no linear algebra. [System.Expand]
// factors M_J once and gives any coefficient. [System.Functions] eliminates
// over polynomials in ε and gives the rational functions themselves. Both are
// dense and exact, and meant for systems of up to a few hundred unknowns.
package series

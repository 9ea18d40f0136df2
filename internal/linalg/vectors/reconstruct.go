package vectors

import "math/big"

// Reconstruct returns the fraction num/den, den > 0, that is congruent to
// residue and whose parts are both below √modulus. It reports false unless the
// two are so small that such a fraction is very unlikely to exist by chance.
// The caller must still confirm it.
//
// Each remainder of Euclid's algorithm on the modulus and the residue is
// congruent to a known multiple of the residue. The remainders shrink as those
// multipliers grow, and half way they are the numerator and the denominator.
func Reconstruct(residue, modulus *big.Int) (num, den *big.Int, ok bool) {
	return ReconstructShort(residue, modulus, (modulus.BitLen()+1)/2)
}

// ReconstructShort is [Reconstruct] for a denominator of up to denBits bits,
// which leaves the rest of the modulus to the numerator.
func ReconstructShort(residue, modulus *big.Int, denBits int) (num, den *big.Int, ok bool) {
	const confidenceBits = 32 // about one residue in 2³² has so short a fraction by chance
	a, b := new(big.Int).Set(modulus), new(big.Int).Mod(residue, modulus)
	den = &euclid(a, b, max(modulus.BitLen()-denBits, 0))[1][1]
	if den.Sign() < 0 {
		den.Neg(den)
		b.Neg(b)
	}
	return b, den, den.Sign() > 0 && b.BitLen()+den.BitLen()+confidenceBits < modulus.BitLen()
}

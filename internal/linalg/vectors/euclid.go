package vectors

import "math/big"

// GCD returns the greatest common divisor of a and b. Unlike big.Int.GCD it
// takes less than quadratic time.
func GCD(a, b *big.Int) *big.Int {
	const lehmerBits = 1 << 14 // up to here the quadratic method of math/big is the quicker
	x, y := new(big.Int).Abs(a), new(big.Int).Abs(b)
	if x.Cmp(y) < 0 {
		x, y = y, x
	}
	for y.BitLen() > lehmerBits {
		x, y = y, x.Rem(x, y)
		euclid(x, y, x.BitLen()*3/4)
	}
	return x.GCD(nil, nil, x, y)
}

// ExtendMultiple sets multiple to the least common multiple of itself and n > 0.
func ExtendMultiple(multiple, n *big.Int) {
	if multiple.IsUint64() && n.IsUint64() && multiple.Uint64()%n.Uint64() == 0 {
		return
	}
	rest := new(big.Int).Rem(multiple, n)
	if rest.Sign() != 0 {
		multiple.Mul(multiple, rest.Quo(n, GCD(n, rest)))
	}
}

// A transform is a unimodular 2×2 matrix.
type transform [2][2]big.Int

// euclid runs Euclid's algorithm on a ≥ b ≥ 0, in place, until b has at most
// target bits, and returns the matrix that took the old pair to the new one.
//
// The quotients that remove k bits depend, but for the last one or two, on the
// leading 2k bits alone, so they are found by recursion on those. A wrong last
// quotient does no harm: the matrix is still unimodular.
func euclid(a, b *big.Int, target int) *transform {
	const (
		wordBits      = 63   // of an int64
		wordStepBits  = 28   // what the leading word can remove: under half of it, so that its quotients are right
		recursionBits = 1024 // shorter numbers go faster by words alone
		guardBits     = 32   // kept beyond the 2k, so that few quotients are wrong
	)
	total, step := new(transform), new(transform)
	total.set(1, 0, 0, 1)
	var u, v, w big.Int
	for b.BitLen() > target {
		size := a.BitLen()
		remove := min(size-target, size/4)
		if size <= recursionBits {
			remove = min(remove, wordStepBits)
		}
		switch {
		case b.BitLen() <= size-remove || size <= wordBits:
			step.set(0, 1, 1, 0)
			step[1][1].Neg(u.Quo(a, b))
		case remove <= wordStepBits:
			shift := uint(size - wordBits)
			step.set(wordEuclid(u.Rsh(a, shift).Int64(), v.Rsh(b, shift).Int64(), wordBits-remove))
		default:
			shift := uint(size - 2*remove - guardBits)
			step = euclid(u.Rsh(a, shift), v.Rsh(b, shift), remove+guardBits)
		}
		step.apply(a, b, &u, &v, &w)
		step.apply(&total[0][0], &total[1][0], &u, &v, &w)
		step.apply(&total[0][1], &total[1][1], &u, &v, &w)
		total.normalize(a, b)
	}
	return total
}

func wordEuclid(a, b int64, target int) (t00, t01, t10, t11 int64) {
	t00, t11 = 1, 1
	for b>>target > 0 {
		q := a / b
		a, b = b, a-q*b
		t00, t01, t10, t11 = t10, t11, t00-q*t10, t01-q*t11
	}
	return t00, t01, t10, t11
}

func (t *transform) set(t00, t01, t10, t11 int64) {
	t[0][0].SetInt64(t00)
	t[0][1].SetInt64(t01)
	t[1][0].SetInt64(t10)
	t[1][1].SetInt64(t11)
}

// apply multiplies the column (a, b) by t. The rest are scratch space.
func (t *transform) apply(a, b, u, v, w *big.Int) {
	Mul(u, &t[0][0], a)
	Mul(v, &t[1][0], a)
	a.Add(u, Mul(w, &t[0][1], b))
	b.Add(v, Mul(w, &t[1][1], b))
}

// normalize restores a ≥ b ≥ 0, changing the rows of t to match.
func (t *transform) normalize(a, b *big.Int) {
	for i, x := range [2]*big.Int{a, b} {
		if x.Sign() < 0 {
			x.Neg(x)
			t[i][0].Neg(&t[i][0])
			t[i][1].Neg(&t[i][1])
		}
	}
	if a.Cmp(b) < 0 {
		*a, *b = *b, *a
		t[0], t[1] = t[1], t[0]
	}
}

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

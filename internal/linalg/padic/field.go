package padic

import (
	"context"
	"math/big"
	"sync"
)

// digitBits is a lower bound on the bits that one base-p digit stands for.
const digitBits = primeBits - 1

// A field is arithmetic modulo a prime, and the powers of that prime.
type field struct {
	primeField

	mutex  sync.Mutex
	powers []*big.Int // p^(2^i)
}

func randomField() *field { return &field{primeField: newRandomPrimeField()} }

// defaultField is drawn once for the process.
var defaultField = sync.OnceValue(randomField)

type fieldKey struct{}

// WithFreshPrime returns a context under which [Factor] works modulo a newly
// drawn prime. It is the remedy when a result suggests that the prime hid part
// of a matrix's rank, and leaves all other work in the process alone.
func WithFreshPrime(ctx context.Context) context.Context {
	return context.WithValue(ctx, fieldKey{}, randomField())
}

func fieldOf(ctx context.Context) *field {
	if f, ok := ctx.Value(fieldKey{}).(*field); ok {
		return f
	}
	return defaultField()
}

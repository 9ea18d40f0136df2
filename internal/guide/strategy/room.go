package strategy

import (
	"context"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/machine"
)

// workingBytes is about what any one method allocates for p, its factors aside.
func workingBytes(p *guide.Problem) float64 {
	const perEntry, perNonzero = 300, 60 // bytes
	nonzeros := len(p.A.Index)
	if p.Q != nil {
		nonzeros += len(p.Q.Index)
	}
	return float64(perEntry*len(p.Cost) + perNonzero*nonzeros)
}

// mayStart reports whether another method can be set up for p. That cannot be
// interrupted, so it is asked before each.
func mayStart(ctx context.Context, p *guide.Problem) bool {
	return machine.Reserve(ctx, workingBytes(p)) == nil
}

// hasRoomForRival reports whether two methods can work on p side by side.
func hasRoomForRival(ctx context.Context, p *guide.Problem) bool {
	const copies = 3 // what presolve keeps, and the two methods
	fits := machine.Fits(ctx, copies*workingBytes(p))
	if !fits {
		fallback.Note(ctx, fallback.NoRoomForRace)
	}
	return fits
}

// withoutBasis returns a verdict with the basis of all rows.
func withoutBasis(p *guide.Problem, verdict guide.Verdict) guide.Guess {
	basis := make(guide.Basis, len(p.Cost))
	for j := range p.A.Columns() {
		basis[j] = p.NearestState(j, guide.AtLower)
	}
	return guide.Guess{Verdict: verdict, Basis: basis, Witness: -1}
}

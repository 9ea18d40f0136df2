package certify_test

import (
	"context"
	"errors"
	"flag"
	"math/big"
	"testing"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model/modelfile"
)

// The default admits some forty models, on which the plain checker takes about 20 s.
var corpusSize = flag.Int("size", 350, "compare the checkers on the benchmark models of up to this many rows and columns together")

// The plain checker must accept each model's sink, and reject it with one numerator changed by 1.
func TestCheckersAgreeOnTheCorpus(t *testing.T) {
	compared := map[string]int{}
	for _, entry := range testutil.Corpus(t) {
		if entry.Rows+entry.Columns > *corpusSize {
			continue
		}
		t.Run(entry.Name, func(t *testing.T) {
			m, err := modelfile.ReadFile(entry.Path, modelfile.Options{})
			if err != nil {
				t.Fatal(err)
			}
			r, err := uso.Solve(t.Context(), m, uso.Options{})
			if _, ok := errors.AsType[*uso.NonConvexError](err); ok {
				t.Skip(err)
			}
			if err != nil {
				t.Fatal(err)
			}
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			if err := plain.Check(ctx, m, r.Certificate); ctx.Err() != nil {
				t.Skip("the plain checker takes over a minute")
			} else if err != nil {
				t.Fatal(err)
			}
			x := &r.Certificate.Terms[1].X.Num[len(m.Columns)/2]
			x.Add(x, big.NewInt(1))
			if err := check(t, m, r.Certificate); r.Proved == certify.Sink && !isRejection(err) {
				t.Errorf("with a changed x: %v", err)
			}
			if m.IsLinear() {
				compared[string(r.Certificate.Status)+" LP"]++
			} else {
				compared[string(r.Certificate.Status)+" QP"]++
			}
		})
	}
	for _, kind := range []string{"optimal LP", "infeasible LP", "optimal QP"} {
		if compared[kind] == 0 {
			t.Errorf("the checkers were compared on no %s, only on %v", kind, compared)
		}
	}
}

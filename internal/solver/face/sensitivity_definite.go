package face

import (
	"context"
	"strconv"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// isPositiveDefinite reports whether a matrix with a positive diagonal is proved
// so. One proof spares a dense LP for each column of a strictly convex QP.
//
// The proof is that 0 minimises xᵀQx even when the diagonal is a little smaller.
func isPositiveDefinite(ctx context.Context, q *padic.Sparse) bool {
	n, shrinkage := q.Columns(), rational.New(1<<24-1, 1<<24)
	m := &model.Model{Columns: make([]model.Column, n)}
	for j := range n {
		m.Columns[j].Name = strconv.Itoa(j)
		index, values := q.Column(j)
		for t, i := range index {
			switch {
			case int(i) == j:
				m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: j, J: j, Value: values[t].Mul(shrinkage)})
			case int(i) < j:
				m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: int(i), J: j, Value: values[t]})
			}
		}
	}
	witness, err := convexity.Prove(ctx, m)
	if err != nil {
		return false
	}
	zero := certify.Term{X: rational.NewVector(n)}
	c := &certify.Certificate{Status: certify.Optimal, Proves: certify.Answer, Convexity: witness}
	c.Terms = []certify.Term{zero, zero}
	return certify.Check(ctx, m, c) == nil
}

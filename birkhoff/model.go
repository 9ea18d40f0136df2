package birkhoff

import (
	"context"
	"math/big"
	"strconv"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// modelBytes is what the model takes for each entry, with the checking of a certificate.
const modelBytes = 700

// modelOf returns the projection of the square matrix g as a quadratic program
// whose objective is the squared distance. Column x2_3 is the entry in row 2
// and column 3, and the rows row2 and column3 make those lines sum to 1.
func modelOf(g [][]rational.Number) *model.Model {
	n := len(g)
	one, two := rational.Int(1), rational.Int(2)
	m := &model.Model{
		Name: "birkhoff", ObjectiveName: "squared_distance",
		Columns: make([]model.Column, n*n), Rows: make([]model.Row, 2*n), Quadratic: make([]model.QuadraticEntry, n*n),
	}
	numbers := make([]string, n)
	for i := range n {
		numbers[i] = strconv.Itoa(i + 1)
		m.Rows[i] = model.Row{Name: "row" + numbers[i], Bounds: model.Exactly(one)}
		m.Rows[n+i] = model.Row{Name: "column" + numbers[i], Bounds: model.Exactly(one)}
	}
	entries := make([]model.Entry, 2*n*n)
	for k := range n * n {
		i, j := k/n, k%n
		entries[2*k], entries[2*k+1] = model.Entry{Row: i, Value: one}, model.Entry{Row: n + j, Value: one}
		m.Columns[k] = model.Column{
			Name: "x" + numbers[i] + "_" + numbers[j], Cost: g[i][j].Mul(two).Neg(),
			Bounds: model.AtLeast(rational.Number{}), Entries: entries[2*k : 2*k+2 : 2*k+2],
		}
		m.Quadratic[k] = model.QuadraticEntry{I: k, J: k, Value: two}
	}
	for _, row := range g {
		exact := rational.VectorOf(row)
		m.Constant = m.Constant.Add(rational.FromFraction(vectors.Dot(exact, exact)))
	}
	return m
}

// certificateOf returns the claim, yet to be checked, that x, the matrix of p, is optimal for its model.
func certificateOf(p *plain.Projection, x rational.Vector) *certify.Certificate {
	duals := rational.Vector{Num: make([]big.Int, p.Potentials.Len()), Den: p.Potentials.Den}
	for line := range duals.Num {
		duals.Num[line].Lsh(&p.Potentials.Num[line], 1)
	}
	return &certify.Certificate{
		Status: certify.Optimal, Proves: certify.Answer, Objective: p.SquaredDistance,
		Terms: []certify.Term{{X: rational.NewVector(x.Len()), Y: rational.NewVector(duals.Len())}, {X: x, Y: duals}},
	}
}

// solveAsModel leaves the projection to the general solver, whose duals are twice the potentials.
func (p *problem) solveAsModel(ctx context.Context) (*plain.Projection, error) {
	if err := machine.Reserve(ctx, modelBytes*float64(p.n*p.n)); err != nil {
		return nil, err
	}
	general, err := uso.Solve(ctx, modelOf(p.g), uso.Options{Prove: certify.Answer})
	if err != nil {
		return nil, err
	}
	duals := general.Certificate.Constant().Y
	return p.check(ctx, rational.Vector{Num: duals.Num, Den: new(big.Int).Lsh(duals.Den, 1)})
}

package solution

import (
	"errors"
	"math"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// Start returns the basis that the file suggests for the document's model, to
// be given as [uso.Options.Start]. The file may be a certificate, a basis in MPS
// form or HiGHS's, or any solution that [File.ParseDocument] reads. A damaged certificate or
// basis is an error. For any other file of no use, Start warns and returns nil,
// which is no start.
func (f *File) Start(d *modelfile.Document) (*uso.Basis, error) {
	if d == nil || d.Model == nil {
		return nil, errors.New("the model is nil")
	}
	if isBasis(f.text) {
		return f.parseBasis(d)
	}
	if isCertificate(f.text) {
		return f.startFromCertificate(d.Model)
	}
	s, err := f.ParseDocument(d)
	if err != nil { // as for a solution from before a column was renamed
		return f.noStart(err.Error())
	}
	if s.X == nil {
		return f.noStart("it has no point")
	}
	return basisNear(d.Model, vectorOf(s.X), modelmath.SignedVector(d.Model, vectorOf(s.Duals))), nil
}

// noStart warns that the file is of no use as a start.
func (f *File) noStart(reason string) (*uso.Basis, error) {
	f.warn(f.name + " is not used as a start: " + reason)
	return nil, nil
}

func isCertificate(text string) bool {
	isMarked := strings.Contains(text, `"uso-exact/`) || strings.Contains(text, `"uso-exact-compact/`)
	return isMarked && strings.HasPrefix(strings.TrimSpace(text), "{")
}

func (f *File) startFromCertificate(m *model.Model) (*uso.Basis, error) {
	c, err := certify.Read(strings.NewReader(f.text), m)
	rejection, isOfAnotherModel := errors.AsType[*certify.Rejection](err)
	switch {
	case isOfAnotherModel:
		return f.noStart(rejection.Error())
	case err != nil:
		return nil, files.Locate(f.name, err)
	case c.Basis != nil:
		return basisOfCompact(m, c.Basis), nil
	case len(c.Terms) < 2:
		return f.noStart("it has no point")
	}
	return basisNear(m, c.Constant().X, c.Constant().Y), nil
}

func basisOfCompact(m *model.Model, sides *certify.Basis) *uso.Basis {
	states := [...]uso.State{0: uso.Basic, model.LowerSide: uso.AtLower, model.UpperSide: uso.AtUpper}
	b := new(uso.Basis)
	for j, side := range sides.Columns {
		b.Columns = append(b.Columns, uso.BasisEntry{Name: m.Columns[j].Name, State: states[side]})
	}
	for i, side := range sides.Rows {
		b.Rows = append(b.Rows, uso.BasisEntry{Name: m.Rows[i].Name, State: states[side]})
	}
	return b
}

// basisNear returns the basis at x. A row with a multiplier in y, which belongs
// to the minimisation and may be empty, stays on its bound even if that has moved.
func basisNear(m *model.Model, x, y rational.Vector) *uso.Basis {
	const noise = 1e-7 // solvers' usual dual tolerance: a smaller share of the largest multiplier stands for zero
	b, largest := uso.BasisAt(m, x), 0.0
	for i := range y.Num {
		largest = max(largest, math.Abs(y.Float64(i)))
	}
	for i := range y.Num {
		multiplier := y.Float64(i)
		if multiplier > noise*largest {
			b.Rows[i].State = uso.AtLower
		} else if multiplier < -noise*largest {
			b.Rows[i].State = uso.AtUpper
		}
	}
	return b
}

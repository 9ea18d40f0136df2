package analysis

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func parsed(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := modelfile.Read(strings.NewReader(text), t.Name(), modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func mpsOf(t *testing.T, m *model.Model) string {
	t.Helper()
	var text strings.Builder
	if err := modelfile.Write(&text, m, modelfile.MPS, nil); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// isMultiple reports whether got is sign·want, where an empty got stands for zeros.
func isMultiple(got rational.Vector, sign int64, want rational.Vector) bool {
	if got.Len() == 0 {
		return want.IsZero()
	}
	for k := range want.Num {
		if !got.At(k).Equal(want.At(k).Mul(rational.Int(sign))) {
			return false
		}
	}
	return true
}

// The stored certificates come from another method, and their poles are the shortest changes.
func TestRepairsAreThePolesOfTheSeries(t *testing.T) {
	seen := map[[2]bool]int{}
	for k, c := range testutil.Cases(t) {
		m := parsed(t, c.MPS)
		before := mpsOf(t, m)
		stored, err := certify.Read(strings.NewReader(string(c.Certificate)), m)
		if err != nil {
			t.Fatal(err)
		}
		r, err := Repair(t.Context(), m, RepairOptions{Options: uso.Options{Prove: certify.Level(1 + k%3)}})
		if err != nil {
			t.Fatalf("%s: %v", c.Name, err)
		}
		sense := int64(1)
		if m.Maximize {
			sense = -1
		}
		pole := stored.Terms[0]
		if !isMultiple(r.RowShift, -1, pole.Y) || !isMultiple(r.CostChange, sense, pole.X) {
			t.Errorf("%s: shift %v and change %v, but the pole is %v", c.Name, r.RowShift, r.CostChange, pole)
		}
		err = certify.Check(t.Context(), r.Model, r.Result.Certificate)
		if err != nil || r.Result.Status != certify.Optimal || r.Changed() != (stored.Status != certify.Optimal) {
			t.Errorf("%s: %v, %s, changed: %t", c.Name, err, r.Result.Status, r.Changed())
		}
		if mpsOf(t, m) != before {
			t.Errorf("%s: the original has changed", c.Name)
		}
		seen[[2]bool{pole.X.IsZero(), pole.Y.IsZero()}]++
	}
	if len(seen) != 4 {
		t.Errorf("the cases do not cover all four outcomes: %v", seen)
	}
}

func TestOnlyTheChosenRowsMove(t *testing.T) {
	m := parsed(t, "Minimize\n x + shift\nSubject To\n"+
		" in_x: x = 1\n in_y: shift = 1\n sum: x + shift = 5\n cap: x <= 9\nEnd")
	for _, c := range []struct {
		rows []string
		want string
	}{
		{nil, "[1 1 -1 0]"},
		{[]string{"sum"}, "[0 0 -3 0]"},
		{[]string{"in_*", "in_x"}, "[3/2 3/2 0 0]"},
		{[]string{"cap"}, "cannot repair the model: it is infeasible however far the chosen rows move"},
		{[]string{}, "cannot repair the model: it is infeasible however far the chosen rows move"},
		{[]string{"in_."}, `the model has no row named "in_."`},
	} {
		r, err := Repair(t.Context(), m, RepairOptions{Rows: c.rows})
		got := fmt.Sprint(err)
		if err == nil {
			got = r.RowShift.String()
		}
		if got != c.want {
			t.Errorf("%q: got %s, want %s", c.rows, got, c.want)
		}
	}
}

func TestRidges(t *testing.T) {
	const bounds = "\nBounds\n x <= 1\n y <= 1\n z <= 1\nEnd"
	for _, c := range []struct{ objective, limit, want string }{
		{"Minimize\n [ x^2 + 2 x*y + y^2 ]/2", "0", "[]"},
		// The eigenvalues of the first block are 2.00003 and -0.00003.
		{"Minimize\n [ x^2 + 2.00006 x*y + y^2 + z^2 ]/2", "0", "[1/20000 1/20000 0]"},
		{"Maximize\n [ - x^2 - 2.00006 x*y - y^2 ]/2", "0", "[-1/20000 -1/20000 0]"},
		{"Minimize\n [ x^2 + 2.00004 x*y + y^2 ]/2", "0", "[1/50000 1/50000 0]"},
		{"Minimize\n [ x^2 + 2.000040000000000000000001 x*y + y^2 ]/2", "0", "[1/20000 1/20000 0]"},
		{"Minimize\n [ x^2 + 2.00000000000000000002 x*y + y^2 ]/2", "0", "[1/1000000000 1/1000000000 0]"},
		{"Minimize\n [ x^2 + 0.00006 x*y ]/2", "0", "[0 1/1000000000 0]"},
		{"Minimize\n [ x^2 + 2.00006 x*y + y^2 - 1e-20 z^2 ]/2", "0", "[1/20000 1/20000 1/100000000000000000000]"},
		{"Minimize\n [ 1e9 x^2 - y^2 ]/2", "0", "refused at 1 beside 1"},
		{"Minimize\n [ x^2 + 4 x*y + y^2 ]/2", "0", "refused at 1 beside 3"},
		{"Minimize\n [ x^2 + 4 x*y + y^2 ]/2", "1/3", "[1 1 0]"},
		{"Minimize\n [ 1e400 x^2 + 4e400 x*y + 1e400 y^2 ]/2", "0", "refused"},
	} {
		m := parsed(t, strings.Replace(c.objective, "[", "0 x + 0 y + 0 z + [", 1)+"\nSubject To"+bounds)
		r, err := Repair(t.Context(), m, RepairOptions{Limit: rational.MustParse(c.limit)})
		got := fmt.Sprint(err)
		if defect, ok := errors.AsType[*Defect](err); ok && errors.Is(err, ErrBeyondRepair) {
			got = fmt.Sprintf("refused at %v beside %v", defect.Curvature, defect.Size)
		} else if err == nil {
			got = r.Ridge.String()
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: got %.80s, want %s", c.objective, got, c.want)
		}
	}
}

// covariance returns the least-variance portfolio for the sample covariance of
// random returns, computed in floating point and rounded to the given digits.
func covariance(assets, days, digits int, seed uint64) *model.Model {
	random := rand.New(rand.NewPCG(seed, 13))
	returns := make([][]float64, assets)
	m := &model.Model{Rows: []model.Row{{Name: "budget", Bounds: model.Exactly(rational.Int(1))}}}
	for j := range returns {
		volatility := 0.005 + 0.025*random.Float64()
		for range days {
			returns[j] = append(returns[j], volatility*random.NormFloat64())
		}
		m.Columns = append(m.Columns, model.Column{
			Name: "asset" + strconv.Itoa(j), Bounds: model.AtLeast(rational.Number{}),
			Entries: []model.Entry{{Row: 0, Value: rational.Int(1)}},
		})
		for i := range j + 1 {
			sum := 0.0
			for day := range days {
				sum += returns[i][day] * returns[j][day]
			}
			value := rational.MustParse(strconv.FormatFloat(sum/float64(days), 'g', digits, 64))
			m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: i, J: j, Value: value})
		}
	}
	return m
}

func TestRoundedCovariancesGetTheLeastRidge(t *testing.T) {
	for seed := range uint64(12) {
		digits := []int{4, 6, 17}[seed%3]
		m := covariance(10+2*int(seed), 5, digits, seed)
		r, err := Repair(t.Context(), m, RepairOptions{})
		if err != nil {
			t.Fatal(err)
		}
		var along, length rational.Number
		d := r.Defect.Direction
		for _, q := range m.Quadratic {
			term := q.Value.Mul(d.At(q.I)).Mul(d.At(q.J))
			along = along.Add(term)
			if q.I == q.J {
				length = length.Add(d.At(q.I).Mul(d.At(q.I)))
			} else {
				along = along.Add(term)
			}
		}
		if along.Sign() >= 0 || !along.Neg().Quo(length).Equal(r.Defect.Curvature) {
			t.Errorf("seed %d: the direction does not prove the curvature %v", seed, r.Defect.Curvature)
		}
		ridge := r.Ridge.At(0).Float64()
		if ridge > max(3*r.Defect.Curvature.Float64(), 3e-9*r.Defect.Size.Float64()) {
			t.Errorf("seed %d: a ridge of %g for a defect of %s", seed, ridge, r.Defect.Curvature.Decimal(3))
		}
		again, err := Repair(t.Context(), m, RepairOptions{Options: uso.Options{Prove: certify.Answer}})
		if err != nil || certify.Check(t.Context(), again.Model, r.Result.Certificate) != nil {
			t.Errorf("seed %d: a second repair gives another model: %v", seed, err)
		}
	}
}

func TestAStoppedRepairKeepsWhatIsProved(t *testing.T) {
	enough := errors.New("enough")
	for text, fault := range map[string]certify.Status{
		"Minimize\n x - y\nSubject To\n a: x >= 3\n b: x <= 1\nEnd": certify.Infeasible, // and then unbounded
		"Minimize\n x - y\nSubject To\n a: x >= 3\nEnd":             certify.Unbounded,
	} {
		m, seen := parsed(t, text), map[certify.Status]bool{}
		for stages, finished := 1, false; !finished; stages++ {
			ctx, cancel := context.WithCancelCause(t.Context())
			var reached *Repaired
			options, left := RepairOptions{Reached: func(r *Repaired) { reached = r }}, stages
			options.Progress = func(string) {
				if left--; left == 0 {
					cancel(enough)
				}
			}
			r, err := Repair(ctx, m, options)
			cancel(nil)
			finished = err == nil
			switch {
			case !finished && !errors.Is(err, enough) || r != reached || r == nil && len(seen) > 0:
				t.Fatalf("stopped at stage %d: got %v and %+v, having reached %+v", stages, err, r, reached)
			case r == nil:
				continue
			case !r.Finished() && (r.Model != m || r.Changed() || r.Result.Status != fault):
				t.Errorf("stopped at stage %d: got %+v, want the original's answer", stages, r)
			}
			seen[r.Result.Status] = true
			if err := certify.Check(t.Context(), r.Model, r.Result.Certificate); err != nil {
				t.Error(err)
			}
		}
		if !seen[fault] || !seen[certify.Optimal] {
			t.Errorf("the stops gave only %v", seen)
		}
	}
}

func BenchmarkRepairCovariance(b *testing.B) {
	for _, assets := range []int{200, 500} {
		for _, digits := range []int{-1, 4} {
			b.Run(fmt.Sprintf("assets=%d/rounded=%t", assets, digits > 0), func(b *testing.B) {
				m := covariance(assets, assets/2, digits, 1)
				for b.Loop() {
					if _, err := Repair(b.Context(), m, RepairOptions{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

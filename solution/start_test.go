package solution_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/solution"
)

func TestEveryKindOfStartGivesTheOptimalBasis(t *testing.T) {
	read := func(capacity string) *modelfile.Document {
		text := "Maximize\n 3 x + 2 y + z\nSubject To\n cap: x + y + z <= " + capacity +
			"\n low: y >= 1\nBounds\n x <= 4\nEnd"
		d, err := modelfile.ReadDocument(strings.NewReader(text), "m", modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return d
	}
	m := read("10").Model
	r, err := uso.Solve(t.Context(), m, uso.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var full, compact, basis strings.Builder
	for _, err := range []error{
		certify.Write(&full, m, r.Certificate),
		certify.Write(&compact, m, r.Compact(m)),
		solution.WriteMPSBasis(&basis, m, r.Basis),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	optimal := fmt.Sprint(r.Basis)
	for _, c := range []struct{ capacity, text, want string }{
		{"11", full.String(), optimal},
		{"11", compact.String(), optimal},
		{"11", basis.String(), optimal},
		{"11", `{"x": [4, 6, 0], "duals": [2, 0]}`, optimal},
		{"11", "HiGHS v1\nValid\n# Columns 3\n2 1 0\n# Rows 2\n2 1\n", optimal},
		{"10", "x 4\ny 5.99999999999\nz 0\n", optimal},
		{"10", `{"status": "infeasible"}`, "s is not used as a start: it has no point<nil>"},
		{"10", strings.ReplaceAll(full.String(), `"y": "`, `"gone": "`), "s is not used as a start: line"},
		{"10", full.String()[:60], "<nil>s:"},
	} {
		var got string
		options := solution.ReadOptions{Warn: func(message string) { got += message }}
		file, err := solution.Read(strings.NewReader(c.text), "s", options)
		if err != nil {
			t.Fatal(err)
		}
		start, err := file.Start(read(c.capacity))
		got += fmt.Sprint(start)
		if err != nil {
			got += err.Error()
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%s\ngot %s, want %s", c.text, got, c.want)
		}
	}
}

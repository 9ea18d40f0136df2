package ops

import (
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/testutil"
)

func TestTheFirstDerivedNumbersBeginTheWholeVectors(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		s, err := Solve(t.Context(), SolveRequest{Request: Request{File: modelText(c.MPS)}})
		if err != nil {
			t.Fatal(err)
		}
		m, r := s.Model, s.Result
		if r.Status != certify.Optimal {
			continue
		}
		columns, rows := (len(m.Columns)+1)/2, (len(m.Rows)+1)/2
		if got, all := s.FirstReducedCosts(columns), r.ReducedCosts(m); !got.Equal(vectors.Slice(all, 0, columns)) {
			t.Errorf("%s: the reduced costs %v do not begin with %v", c.Name, all, got)
		}
		if got, all := s.FirstActivities(rows), r.Activities(m); !got.Equal(vectors.Slice(all, 0, rows)) {
			t.Errorf("%s: the activities %v do not begin with %v", c.Name, all, got)
		}
	}
}

func TestSlacksAreTakenFromTheUpperBoundOrElseTheLower(t *testing.T) {
	const text = "Maximize\n x\nSubject To\n a: x <= 3\n b: x <= 5\n c: x >= 1\nEnd\n"
	s, err := Solve(t.Context(), SolveRequest{Request: Request{File: modelText(text)}})
	if err != nil {
		t.Fatal(err)
	}
	if got := s.Slacks(s.Result.Activities(s.Model)).String(); got != "[0 2 -2]" {
		t.Errorf("got the slacks %s", got)
	}
}

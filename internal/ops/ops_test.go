package ops

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/solution"
)

func modelText(text string) Input {
	return Input{Name: "model", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}
}

const conflicting = "Minimize\n x\nSubject To\n a: x >= 3\n b: x >= 4\n a,b: x <= 2\nEnd\n"

func TestAStopWhileReadingLeavesAnEmptyReport(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	blocked := Input{Open: func() (io.ReadCloser, error) {
		cancel()
		<-t.Context().Done()
		return nil, io.EOF
	}}
	in, err := Inspect(ctx, InspectRequest{Request: Request{File: blocked}})
	if !machine.Stopped(err) || in == nil || in.Model != nil || in.Stopped == nil {
		t.Errorf("got %+v and %v", in, err)
	}
}

func TestASolveThatOverrunsAStopLeavesItsAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	hang := func(*uso.Result) {
		cancel()
		<-t.Context().Done()
	}
	s, err := Solve(ctx, SolveRequest{Request: Request{File: modelText(conflicting), Answered: hang}})
	if !machine.Stopped(err) || s.Result == nil || s.Result.Status != certify.Infeasible || s.Result.Proved != certify.Answer {
		t.Errorf("got %+v and %v", s, err)
	}
}

func TestAListOfRowsIsSplitUnlessItIsAName(t *testing.T) {
	for list, want := range map[string]string{"a,b": "[0 0 2]", "b,a": "[-1 -2 0]"} {
		request := Request{File: modelText(conflicting), Repair: &Repair{RowLists: []string{list}}}
		s, err := Solve(t.Context(), SolveRequest{Request: request})
		if err != nil || s.Repair.RowShift.String() != want {
			t.Errorf("%s: got %+v and %v, want the shift %s", list, s, err, want)
		}
	}
}

func TestACheckThatIsStoppedAtOnceIsUndecided(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	j, err := Check(ctx, CheckRequest{
		Request: Request{File: modelText("Minimize\n x\nEnd\n")}, Answer: []AnswerFile{{Input: modelText("x 0\n")}},
	})
	if !machine.Stopped(err) || j == nil || j.Verdict != solution.Undecided {
		t.Errorf("got %+v and %v", j, err)
	}
}

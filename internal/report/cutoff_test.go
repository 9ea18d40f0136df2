package report

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/solution"
)

// A stoppingBuffer calls stop at every write.
type stoppingBuffer struct {
	bytes.Buffer
	stop func()
}

func (b *stoppingBuffer) Write(text []byte) (int, error) {
	b.stop()
	return b.Buffer.Write(text)
}

func TestJSONIsWholeWhereverTheCutoffFalls(t *testing.T) {
	const columns = 1000 // their names fill the writer's buffer several times
	m := new(model.Model)
	for j := range columns {
		m.Columns = append(m.Columns, model.Column{Name: fmt.Sprint("x", j)})
	}
	s, err := ops.Solve(t.Context(), ops.SolveRequest{Request: ops.Request{Model: m}})
	if err != nil {
		t.Fatal(err)
	}
	for _, isBeforeWriting := range []bool{true, false} {
		cutoff, stop := context.WithCancel(t.Context())
		defer stop()
		if isBeforeWriting {
			stop()
		}
		out := &stoppingBuffer{stop: stop}
		if err := Solution(s).Write(t.Context(), out, Style{Format: JSON, Digits: DefaultDigits, Cutoff: cutoff}); err != nil {
			t.Fatal(err)
		}
		var got struct {
			Status, Objective, Stopped string
			Incomplete                 bool
			X                          map[string]string
		}
		err := json.Unmarshal(out.Bytes(), &got)
		if err != nil || got.Status != "optimal" || got.Objective != "0" || got.Stopped == "" || !got.Incomplete {
			t.Errorf("got %v and %.300s", err, out)
		}
		if len(got.X) == columns || (len(got.X) == 0) != isBeforeWriting {
			t.Errorf("x has %d entries", len(got.X))
		}
		file, err := solution.Read(out, "cut.json", solution.ReadOptions{})
		if err == nil {
			_, err = file.Parse(m)
		}
		if err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("reading it back gave %v", err)
		}
	}
}

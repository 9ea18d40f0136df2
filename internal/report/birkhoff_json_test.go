package report

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"testing"

	"github.com/uso-exact/uso/birkhoff"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/rational"
)

// stopsAt is an output that stops the run once it has been given the word.
type stopsAt struct {
	bytes.Buffer
	word string
	stop func()
}

func (s *stopsAt) Write(text []byte) (int, error) {
	if bytes.Contains(text, []byte(s.word)) {
		s.stop()
	}
	return s.Buffer.Write(text)
}

func TestAStoppedRunWritesWholeJSON(t *testing.T) {
	const n = 30
	input := &files.Matrix{Rows: make([][]rational.Number, n)}
	for k := range int64(n * n) {
		input.Rows[k/n] = append(input.Rows[k/n], rational.New(k*k%101, 1000))
	}
	p, err := birkhoff.Find(t.Context(), input.Rows)
	if err != nil {
		t.Fatal(err)
	}
	for _, word := range []string{"", "matrix", "weight", "never"} {
		ctx, stop := context.WithCancel(t.Context())
		if word == "" {
			stop()
		}
		out, v := &stopsAt{word: word, stop: stop}, &Projection{Projection: &ops.Projection{Nearest: p, Input: input}, Decompose: true}
		err := v.WriteJSON(ctx, ctx, struct{ io.Writer }{out}, nil)
		stop()
		var got struct {
			Stopped string
			Matrix  [][]string
			Cut     bool `json:"matrix_incomplete"`
			Checked bool `json:"decomposition_checked"`
		}
		if err := json.Unmarshal(out.Bytes(), &got); err != nil {
			t.Fatalf("stopped at %q: %v", word, err)
		}
		isWhole := word == "never"
		if got.Checked != isWhole || (got.Stopped == "") != isWhole || errors.Is(err, context.Canceled) == isWhole {
			t.Errorf("stopped at %q: checked %v, stopped %q, error %v", word, got.Checked, got.Stopped, err)
		}
		if (got.Matrix == nil) != (word == "") || got.Cut != (word == "matrix") || got.Cut == (len(got.Matrix)%n == 0) {
			t.Errorf("stopped at %q: the matrix has %d rows", word, len(got.Matrix))
		}
	}
}

package report

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func TestNumbersAreAbridged(t *testing.T) {
	long := "-123456789012345678901234567/1000000000000000000000003"
	for _, c := range []struct {
		style      Style
		text, want string
	}{
		{Style{Digits: 12}, "42", "42"},
		{Style{Digits: 5}, "2/3", "0.66667 (exactly 2/3)"},
		{Style{Digits: 4}, long, "-123.5 (exactly -123456...234567[27 digits]/100000...000003[25 digits])"},
		{Style{Digits: 4, Whole: true}, long, "-123.5 (exactly " + long + ")"},
	} {
		if got := c.style.number(rational.MustParse(c.text)); got != c.want {
			t.Errorf("%+v: got %s, want %s", c.style, got, c.want)
		}
	}
}

// solved returns the solution of a model with the given columns, each fixed at its index.
func solved(t *testing.T, names ...string) *ops.Solution {
	t.Helper()
	m := &model.Model{Name: names[0]}
	for j, name := range names {
		m.Columns = append(m.Columns, model.Column{Name: name, Bounds: model.Exactly(rational.Int(int64(j)))})
	}
	result, err := uso.Solve(t.Context(), m, uso.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return &ops.Solution{Subject: ops.Subject{Model: m}, Result: result}
}

func TestNamesCannotSteerTheTerminal(t *testing.T) {
	const name = "a\x1b[2J\u009b\u202e\r\n\x7f\U000e0001\"é"
	s := solved(t, name)
	var text, data bytes.Buffer
	if err := Solution(s).Write(t.Context(), &text, Style{Digits: 3}); err != nil {
		t.Fatal(err)
	}
	if want := `a\x1b[2J\u009b\u202e\r\n\x7f\U000e0001"é`; strings.Count(text.String(), want) != 3 {
		t.Errorf("the model's and the column's name should read %s in:\n%q", want, &text)
	}
	if err := Solution(s).Write(t.Context(), &data, Style{Format: JSON, Digits: 3}); err != nil {
		t.Fatal(err)
	}
	if bytes.ContainsFunc(data.Bytes(), func(r rune) bool { return r != '\n' && needsEscape(r) }) {
		t.Errorf("the JSON has raw control characters: %q", &data)
	}
	var parsed struct{ X map[string]string }
	if err := json.Unmarshal(data.Bytes(), &parsed); err != nil || parsed.X[name] != "0" {
		t.Errorf("the name did not survive JSON: %v, %q", err, parsed.X)
	}
}

func TestLongListsAreSummarisedUnlessWhole(t *testing.T) {
	var names []string
	for j := range 100 {
		names = append(names, "x"+strconv.Itoa(j))
	}
	s := solved(t, names...)
	for style, want := range map[Style]string{
		{Digits: 3}:              "  x10  10\n  ... and 89 more (--output FILE has them all)\n",
		{Digits: 3, Whole: true}: "  x99  99\n",
	} {
		var text strings.Builder
		if err := Solution(s).Write(t.Context(), &text, style); err != nil || !strings.Contains(text.String(), want) {
			t.Errorf("%+v: got %v and\n%s\nwant it to have\n%s", style, err, &text, want)
		}
	}
}

func TestAStoppedRunLeavesOutOnlyVeryLongFractions(t *testing.T) {
	s := solved(t, "x", "y")
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	require := func(wantText, wantJSON string) {
		t.Helper()
		var text, data strings.Builder
		err := errors.Join(Solution(s).Write(stopped, &text, Style{Digits: 3, Whole: true}),
			Solution(s).Write(stopped, &data, Style{Format: JSON, Digits: 3}))
		if err != nil || !strings.Contains(text.String(), wantText) || !strings.Contains(data.String(), wantJSON) {
			t.Errorf("got %v,\n%.500s\nand\n%.500s", err, &text, &data)
		}
	}
	x := s.Result.X
	x.Den.SetInt64(3)
	require("x:\n  x  0\n  y  0.333  1/3\n", `"y": "1/3"`)
	x.Den.Lsh(x.Den, 9<<20)
	x.Num[1].Lsh(&x.Num[1], 9<<20)
	require("left out.)\n  x  0\n  y  0.333  1/3\n", `"x": null`)
}

func TestProgressIsDrawnAndErased(t *testing.T) {
	screen, terminal := io.Pipe()
	progress := StartProgress(terminal, time.Millisecond)
	progress.Stage("pivoting")
	lines := bufio.NewReader(screen)
	for line := ""; !strings.Contains(line, " s  pivoting"); {
		line, _ = lines.ReadString('\r')
	}
	progress.Announce(solved(t, "x").Result, false)
	if line, _ := lines.ReadString('\n'); !strings.HasSuffix(line, "\rProved so far: optimal, objective 0\n") {
		t.Errorf("the answer did not get a line of its own: %q", line)
	}
	go func() {
		progress.Stop()
		terminal.Close()
	}()
	if rest, _ := io.ReadAll(lines); !bytes.HasSuffix(rest, []byte("               \r")) {
		t.Errorf("the line was not erased: %q", rest)
	}
}

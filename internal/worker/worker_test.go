package worker

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso/internal/testutil"
)

// tiny maximises x0 + x1 subject to 3·x0 + x1 ≤ 1 and x0 + 7/2·x1 ≤ 1/2.
const tiny = `"model": {"maximize": true, "cost": [1, 1], ` +
	`"columns": {"prefix": "x", "lower": [0, 0], "upper": [null, null]}, ` +
	`"rows": [{"prefix": "r", "lower": [null, null], "upper": [1, 0.5], "matrix": {"values": [3, 1, 1, "7/2"]}}]}`

func line(members string) string { return `{"protocol": "` + protocol + `", ` + members + "}\n" }

// A received is a reply as a client sees it.
type received struct {
	envelope
	fields map[string]json.RawMessage
}

func (r *received) UnmarshalJSON(text []byte) error {
	return errors.Join(json.Unmarshal(text, &r.envelope), json.Unmarshal(text, &r.fields))
}

func (r *received) get(key string) string { return strings.Trim(string(r.fields[key]), `"`) }

func (r *received) exact(t *testing.T, key string) string {
	var vectors map[string]packedVector
	if err := json.Unmarshal(r.fields["vectors"], &vectors); err != nil || vectors[key].Exact == nil {
		t.Fatalf("no exact %s in %s", key, r.fields)
	}
	return string(r.attachments[*vectors[key].Exact])
}

func converse(ctx context.Context, t testing.TB, input string) (replies []*received, err error) {
	var output bytes.Buffer
	err = Serve(ctx, strings.NewReader(input), &output, "test", nil)
	for client := newConn(&output, io.Discard, nil); ; {
		r := new(received)
		problem := client.receive(r)
		switch {
		case errors.Is(problem, io.EOF):
			return replies, err
		case problem != nil:
			t.Fatalf("unreadable reply: %v", problem)
		}
		replies = append(replies, r)
	}
}

func ask(t *testing.T, input string) *received {
	t.Helper()
	replies, err := converse(t.Context(), t, input)
	if err != nil || len(replies) != 1 {
		t.Fatalf("%d replies, and %v", len(replies), err)
	}
	return replies[0]
}

func TestALeanReplyIsCompletedOnlyIfItIsTrue(t *testing.T) {
	lean := ask(t, line(`"op": "solve", "prove": "answer", "lean": true, "want": ["vectors", "certificate"], `+tiny))
	x, duals := lean.exact(t, "x"), lean.exact(t, "duals")
	if lean.get("objective") != "7/19" || lean.get("certificate") != "" {
		t.Fatalf("x = %s in %s", x, lean.fields)
	}
	complete := func(x string) *received {
		members := `"op": "complete", "objective": "7/19", "x": 0, "duals": 1, "want": ["vectors", "certificate"]`
		return ask(t, line(fmt.Sprintf(`%s, "attached": [%d, %d], %s`, members, len(x), len(duals), tiny))+x+duals)
	}
	whole := complete(x)
	if whole.get("certificate") == "" || !strings.HasSuffix(whole.exact(t, "reduced_costs"), " 0 0") {
		t.Errorf("completed to %s", whole.fields)
	}
	forged := complete("13 7 0")
	if forged.get("error") == "" || forged.get("certificate") != "" {
		t.Errorf("an infeasible x is completed to %s", forged.fields)
	}
}

func TestADoubleMeansItsDecimalUnlessAsked(t *testing.T) {
	tenth := string(binary.LittleEndian.AppendUint64(nil, math.Float64bits(0.1)))
	for floats, want := range map[string]string{"": "1/10", "binary": "3602879701896397/36028797018963968"} {
		model := `"model": {"floats": "` + floats + `", "cost": [1], "columns": {"lower": 0, "upper": [1]}}`
		got := ask(t, line(`"op": "solve", "attached": [8], `+model)+tenth).get("objective")
		if got != want {
			t.Errorf("floats %q: %s, want %s", floats, got, want)
		}
	}
}

func TestEntriesThatShareAPlaceAreAdded(t *testing.T) {
	r := ask(t, line(`"op": "write", "format": "lp", "model": {"cost": [0, 0], `+
		`"columns": {"names": ["a", "b"], "lower": [0, 0], "upper": [null, null]}, `+
		`"quadratic": {"values": [2, 1, 2, 2, 1], "i": [0, 0, 1, 1, 0], "j": [0, 1, 0, 1, 1]}, `+
		`"rows": [{"prefix": "r", "lower": [1, 1], "upper": [1, 1], `+
		`"matrix": {"values": [0.1, 5, 0.2, 1, -1], "i": [0, 1, 0, 1, 1], "j": [0, 0, 0, 1, 1]}}]}`))
	text := string(r.attachments[0])
	for _, want := range []string{"r0: + 0.3 a = 1", "r1: + 5 a = 1", "4 a * b"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestABadRequestIsRefusedAndTheNextIsServed(t *testing.T) {
	changed := func(old, other string) string { return line(`"op": "solve", ` + strings.Replace(tiny, old, other, 1)) }
	for request, want := range map[string]string{
		`{"op": "version"}` + "\n":                               "speaks the protocol",
		line(`"op": "sing"`):                                     "no op",
		line(`"op": "solve", "x0": 1, "attached": [1]`) + "{":    "unknown field",
		line(`"op": "solve"`):                                    "needs either",
		line(`"op": "verify", ` + tiny):                          "lacks a file",
		line(`"op": "solve", "memory_limit": "1"`):               "memory limit",
		line(`"op": "solve", "time_limit": -1`):                  "negative",
		line(`"op": "solve", "start": {"rows": "B?B"}, ` + tiny): "letters",
		changed("[1, 1]", "[1]"):                                 "1 costs for 2 bounds",
		changed("[1, 1]", "[1, null]"):                           "cost: entry 1",
		changed("[1, 1]", "3"):                                   "no attachment 3",
		changed(`"7/2"`, `"0x1/0x0"`):                            "hexadecimal",
		changed(`, "7/2"`, ""):                                   "3 values for a dense 2×2",
		changed(`"values"`, `"i": [0, 0, 1, 2], "values"`):       "outside 0 to 1",
		changed(`"prefix": "x"`, `"names": ["a", "a"]`):          "two columns are named",
	} {
		replies, err := converse(t.Context(), t, request+"\ufeff"+line(`"op": "version"`))
		if err != nil || len(replies) != 2 || replies[1].get("version") != "test" {
			t.Fatalf("%s: %d replies, and %v", request, len(replies), err)
		}
		if got := replies[0].get("error"); !strings.Contains(got, want) || !strings.Contains(got, `"invalid"`) {
			t.Errorf("%s: %s, want %q", request, got, want)
		}
	}
}

func TestABrokenMessageEndsTheConversation(t *testing.T) {
	for _, request := range []string{"hello\n", line(`"attached": [-1]`), line(`"attached": [1000000000000]`)} {
		replies, err := converse(t.Context(), t, request+line(`"op": "version"`))
		if !errors.Is(err, errBroken) || len(replies) != 1 || replies[0].get("last") != "true" {
			t.Errorf("%s: %d replies, and %v", request, len(replies), err)
		}
	}
}

func TestTheEndOfTheInputIsNoticedBetweenReceives(t *testing.T) {
	hungUp := make(chan struct{})
	c := newConn(strings.NewReader(line(`"op": "solve"`)), io.Discard, func() { close(hungUp) })
	if err := c.receive(new(request)); err != nil {
		t.Fatal(err)
	}
	select {
	case <-hungUp:
	case <-time.After(time.Minute):
		t.Error("not noticed")
	}
}

func frozenRequests(t testing.TB) string {
	text, err := os.ReadFile(filepath.Join(testutil.Root(t), "testdata", "frozen", "worker-1", "requests.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestTheRequestsOfVersion1AreStillServed(t *testing.T) {
	replies, err := converse(t.Context(), t, frozenRequests(t))
	var got []string
	for _, r := range replies {
		var report struct{ Status string }
		_ = json.Unmarshal(r.fields["report"], &report) // not every reply has one
		got = append(got, r.get("error")+r.get("protocol")+r.get("objective")+r.get("file")+report.Status)
	}
	want := []string{protocol, "7/19optimal", "", "0", "optimal", "optimal", "infeasible", "optimal", "3/2"}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Errorf("%v\n%s", err, diff)
	}
}

func FuzzServe(f *testing.F) {
	for request := range strings.Lines(frozenRequests(f)) {
		f.Add(request)
	}
	f.Add(line(`"op": "solve", "attached": [8], "model": {"cost": 0, "columns": {"lower": [0], "upper": 0}}`) +
		"12345678")
	f.Add(line(`"op": "complete", "attached": [6], "x": 0, "duals": 0, "objective": 0, `+tiny) + "13 6 1")
	f.Add(line(`"op": "fuzz", "campaign": {"count": 1}`) + `{"status": "optimal", "x": [1]}` + "\n" + `{"hung": true}`)
	f.Fuzz(func(t *testing.T, input string) {
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		defer cancel()
		replies, _ := converse(ctx, t, input)
		if len(replies) == 0 && strings.TrimSpace(input) != "" {
			t.Error("no reply")
		}
	})
}

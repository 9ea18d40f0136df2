package bench

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func TestIntegerProgram(t *testing.T) {
	const text = `NAME t
OBJSENSE
 MAX
ROWS
 N obj
 G r
COLUMNS
 x obj 1 r 0.2
 y r 1
RHS
 rhs r 1
RANGES
 rng r 2
BOUNDS
 UP b x 1.5
 FR b y
QUADOBJ
 x x -1
 x y 1
 y y -3
ENDATA
`
	m, err := modelfile.Read(strings.NewReader(text), "t.mps", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	// With x doubled, the row needs a factor of 10 and the objective one of 4.
	const want = "2 2 0  1 10 -1 30  -2 1 0 1 3  2 0 1 1 1  1 0 1   0 0 0 0 0  2 0 10 1 10  2 0 -2 1 12"
	got, factor := integerProgram(m)
	if oneLine(string(got)) != oneLine(want) || !factor.Equal(rational.Int(-4)) {
		t.Errorf("got %q with the factor %v", oneLine(string(got)), factor)
	}
}

// requireKnownAnswers runs a peer on the first count optimal cases that it takes.
func requireKnownAnswers(t *testing.T, peer *Peer, count int) {
	t.Helper()
	plan, folder := &Plan{Peers: []*Peer{peer}}, t.TempDir()
	path := filepath.Join(folder, "case.mps")
	for _, c := range testutil.Cases(t) {
		var known struct{ Status, Objective string }
		if err := json.Unmarshal(c.Certificate, &known); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(c.MPS), 0o600); err != nil {
			t.Fatal(err)
		}
		s, err := plan.prepare(File{Name: c.Name, Path: path}, folder)
		if err != nil {
			t.Fatal(err)
		}
		if known.Status != "optimal" || len(s.peerJobs) == 0 || s.Rows == 0 { // QSopt_ex reads no file without rows
			continue
		}
		r, err := s.peerJobs[0].run(t.Context(), filepath.Join(folder, "errors"))
		want := Record{Outcome: Optimal, Objective: rational.MustParse(known.Objective).String()}
		if err != nil || r.Outcome != Optimal || r.contradiction(want) != "" {
			t.Errorf("%s: got %+v and %v, want %s", c.Name, r, err, want.Objective)
		}
		if count--; count == 0 {
			return
		}
	}
	t.Error("the peer took too few cases")
}

func TestQSoptGivesTheKnownObjectives(t *testing.T) {
	peer, err := QSopt(time.Minute)
	if err != nil {
		t.Skip(err)
	}
	requireKnownAnswers(t, peer, 60)
}

func TestCGALGivesTheKnownObjectives(t *testing.T) {
	cache := os.Getenv("USO_CGAL_CACHE")
	if cache == "" {
		t.Skip("compiling the driver is slow and needs CGAL: set USO_CGAL_CACHE to a folder for it")
	}
	peer, err := CGAL(t.Context(), cache, time.Minute, 100, func(message string) { t.Log(message) })
	if err != nil {
		t.Fatal(err)
	}
	requireKnownAnswers(t, peer, 50)
}

func TestJudgeQSopt(t *testing.T) {
	for want, e := range map[answer]exit{
		{Optimal, "1/2"}: {output: []byte("status = OPTIMAL\nstatus OPTIMAL\n\tValue = -3/2\nVARS:\nx = 8\n")},
		{Infeasible, ""}: {output: []byte("status = INFEASIBLE\n")},
		{Unreadable, ""}: {code: 1, errors: "Could not read mps file.\n"},
		{}:               {output: []byte("status = UNDEFINED\n")},
	} {
		if got, err := judgeQSopt(e, rational.Int(2).Add); got != want || (err != nil) != (want == answer{}) {
			t.Errorf("got %v and %v, want %v", got, err, want)
		}
	}
}

func TestPeerRecordsAreReusedOrReplaced(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	claiming := func(objective string) job {
		return job{
			runner: cgalName, command: []string{self, "-test.run=^$"}, limit: time.Minute,
			judge: func(exit) (answer, error) { return answer{Optimal, objective}, nil },
		}
	}
	s := &subject{Model: Model{Name: "m", Digest: "new"}, scratch: t.TempDir()}
	ours := Record{Outcome: Optimal, Objective: "1"}
	wrong, right := claiming("2"), claiming("1")
	wrong.fallback = &right
	const marker = 55
	for digest, wantReuse := range map[string]bool{"new": true, "old": false} {
		earlier := Record{Model: Model{Name: "m", Digest: digest}, Runner: cgalName, Outcome: Optimal, Objective: "1", Limit: 60, Seconds: marker}
		r, err := (&Plan{Earlier: []Record{earlier}}).timePeer(t.Context(), s, wrong, ours)
		if err != nil || r.Objective != "1" || (r.Seconds == marker) != wantReuse {
			t.Errorf("with a record of the %s text: got %+v and %v", digest, r, err)
		}
	}
}

func TestAnObjectiveMayBeLongerThanAModelsNumbers(t *testing.T) {
	long := "1/1" + strings.Repeat("0", 80_000)
	got, err := newAnswer(Optimal, long, func(v rational.Number) rational.Number { return v })
	if err != nil || got != (answer{Optimal, long}) {
		t.Errorf("the objective is not kept: %v", err)
	}
}

func TestAnObjectiveThatQSoptCutShortIsNotCompared(t *testing.T) {
	output := "status = OPTIMAL\n\tValue = 1/" + strings.Repeat("7", 4074) + "\n"
	if got, err := judgeQSopt(exit{output: []byte(output)}, rational.Number{}.Add); err == nil {
		t.Errorf("got the status %s", got.outcome)
	}
}

func TestClpGivesKnownAnswers(t *testing.T) {
	peer, err := Clp(time.Minute)
	if err != nil {
		t.Skip(err)
	}
	requireKnownAnswers(t, peer, 40)
}

func TestClpIsHeldToFewDigitsAndDecidesNothing(t *testing.T) {
	for objective, agrees := range map[string]bool{"0.3333333333": true, "0.334": false, "NaN": false} {
		theirs := Record{Runner: clpName, Outcome: Optimal, Objective: objective}
		results := Arrange([]Record{{Runner: "solve answer", Outcome: Optimal, Objective: "1/3"}, theirs})
		if got := results.conflict(theirs) == ""; got != agrees || !results.Consistent() {
			t.Errorf("%s agrees with 1/3: %t, and the results are consistent: %t", objective, got, results.Consistent())
		}
	}
}

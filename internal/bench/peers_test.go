package bench

import (
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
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
func requireKnownAnswers(t *testing.T, peer string, count int) {
	t.Helper()
	plan := Plan{Peers: []string{peer}, TimeLimit: time.Minute, CGALTimeLimit: time.Minute, CGALMaxSize: 100}
	plan.Notify = func(message string) { t.Log(message) }
	s := &session{Plan: plan, scratch: t.TempDir()}
	if err := s.findPrograms(t.Context()); err != nil && peer == "cgal" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	path := filepath.Join(s.scratch, "case.mps")
	for _, c := range testutil.Cases(t) {
		var known struct{ Status, Objective string }
		if err := json.Unmarshal(c.Certificate, &known); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(c.MPS), 0o600); err != nil {
			t.Fatal(err)
		}
		m, err := s.prepare(modelFile{name: c.Name, path: path})
		if err != nil {
			t.Fatal(err)
		}
		isUnreadable := peer == "qsopt" && m.Rows == 0 // QSopt_ex reads no file without rows
		if known.Status != "optimal" || len(m.peerJobs) == 0 || isUnreadable {
			continue
		}
		r, err := m.peerJobs[0].run(t.Context(), s.scratch)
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

func TestQSoptGivesTheKnownObjectives(t *testing.T) { requireKnownAnswers(t, "qsopt", 60) }
func TestClpGivesKnownAnswers(t *testing.T)         { requireKnownAnswers(t, "clp", 40) }
func TestHiGHSGivesKnownAnswers(t *testing.T)       { requireKnownAnswers(t, "highs", 40) }

func TestCGALGivesTheKnownObjectives(t *testing.T) {
	cache := os.Getenv("USO_CGAL_CACHE")
	if cache == "" {
		t.Skip("compiling the driver is slow and needs CGAL: set USO_CGAL_CACHE to a folder for it")
	}
	t.Setenv("XDG_CACHE_HOME", cache)
	requireKnownAnswers(t, "cgal", 50)
}

func TestReadQSopt(t *testing.T) {
	for want, e := range map[answer]exit{
		{Optimal, "-3/2"}: {output: []byte("status = OPTIMAL\nstatus OPTIMAL\n\tValue = -3/2\nVARS:\nx = 8\n")},
		{Infeasible, ""}:  {output: []byte("status = INFEASIBLE\n")},
		{Unreadable, ""}:  {code: 1, log: "Could not read mps file.\n"},
		{}:                {output: []byte("status = UNDEFINED\n")},
	} {
		if got, err := readQSopt(e); got != want || (err != nil) != (want == answer{}) {
			t.Errorf("got %v and %v, want %v", got, err, want)
		}
	}
}

func TestPeerRecordsAreReusedOrReplaced(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is the program echo")
	}
	wrong := job{
		runner: cgalName, command: []string{"echo", "2"}, secondTry: []string{"echo", "1"}, limit: time.Minute, printsAnswer: true,
		read: func(e exit) (answer, error) { return answer{Optimal, strings.TrimSpace(e.log)}, nil },
	}
	m := &subject{Model: Model{Name: "m", Digest: "new"}}
	ours := Record{Outcome: Optimal, Objective: "1"}
	const marker = 55
	for digest, wantReuse := range map[string]bool{"new": true, "old": false} {
		earlier := Record{Model: Model{Name: "m", Digest: digest}, Runner: cgalName, Outcome: Optimal, Objective: "1", Limit: 60, Seconds: marker}
		r, err := (&session{earlier: []Record{earlier}, scratch: t.TempDir()}).timePeer(t.Context(), m, wrong, ours)
		if err != nil || r.Objective != "1" || (r.Seconds == marker) != wantReuse {
			t.Errorf("with a record of the %s text: got %+v and %v", digest, r, err)
		}
	}
}

func TestAnObjectiveMayBeLongerThanAModelsNumbers(t *testing.T) {
	long := "1/1" + strings.Repeat("0", 80_000)
	got, err := job{}.objective(long)
	if err != nil || got != long {
		t.Errorf("the objective is not kept: %v", err)
	}
}

func TestAnObjectiveThatQSoptCutShortIsNotCompared(t *testing.T) {
	output := "status = OPTIMAL\n\tValue = 1/" + strings.Repeat("7", 4074) + "\n"
	if got, err := readQSopt(exit{output: []byte(output)}); err == nil {
		t.Errorf("got the status %s", got.outcome)
	}
}

func TestClpIsHeldToFewDigitsAndDecidesNothing(t *testing.T) {
	for objective, agrees := range map[string]bool{"0.3333333333": true, "0.334": false, "NaN": false} {
		theirs := Record{Runner: "Clp", Outcome: Optimal, Objective: objective}
		results := arrange([]Record{{Runner: "solve answer", Outcome: Optimal, Objective: "1/3"}, theirs})
		if got := results.conflict(theirs) == ""; got != agrees || !results.Consistent() {
			t.Errorf("%s agrees with 1/3: %t, and the results are consistent: %t", objective, got, results.Consistent())
		}
	}
}

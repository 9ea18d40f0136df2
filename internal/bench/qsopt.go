package bench

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// The names of the peers in records and reports.
const (
	qsoptName = "QSopt_ex"
	cgalName  = "CGAL"
	clpName   = "Clp"
)

// A Peer is another solver.
type Peer struct {
	takes func(*model.Model) bool
	job   func(*model.Model, *subject) (job, error)
}

// QSopt returns QSopt_ex, which takes the linear programs.
func QSopt(limit time.Duration) (*Peer, error) {
	program, err := exec.LookPath("esolver")
	if err != nil {
		return nil, errors.New("esolver, the program of QSopt_ex, is not on the PATH")
	}
	return &Peer{
		takes: func(m *model.Model) bool { return fitsPeerInput(m, qsoptInfinity) },
		job: func(m *model.Model, s *subject) (job, error) {
			input, output := filepath.Join(s.scratch, "qsopt.mps"), filepath.Join(s.scratch, "qsopt.sol")
			sense, constant := senseOf(m), m.Constant
			restore := func(v rational.Number) rational.Number { return v.Mul(sense).Add(constant) }
			return job{
				runner:  qsoptName,
				command: []string{program, "-O", output, input},
				limit:   limit,
				output:  output,
				judge:   func(e exit) (answer, error) { return judgeQSopt(e, restore) },
			}, os.WriteFile(input, peerInput(m, rational.Number.String), 0o600)
		},
	}, nil
}

// qsoptInfinity is the bound from which QSopt_ex takes a side to be missing.
const qsoptInfinity = 1e150

// qsoptLongestValue is a little under the length at which esolver cuts a line short.
const qsoptLongestValue = 4070

// judgeQSopt reads a solution file. restore turns its objective into the model's.
func judgeQSopt(e exit, restore func(rational.Number) rational.Number) (answer, error) {
	switch {
	case strings.Contains(e.errors, "Could not read"):
		return answer{outcome: Unreadable}, nil
	case e.code != 0:
		return answer{}, e.failure()
	}
	field := func(label string) string {
		_, rest, _ := strings.Cut(string(e.output), label)
		line, _, _ := strings.Cut(rest, "\n")
		return strings.TrimSpace(line)
	}
	objective := field("Value =")
	if len(objective) > qsoptLongestValue {
		return answer{}, errors.New("it cut its objective short")
	}
	return newAnswer(Outcome(strings.ToLower(field("status ="))), objective, restore)
}

package bench

import (
	"encoding/json"
	"fmt"
	"math/big"
	"path/filepath"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// The runners of our own program are named for the level, after these prefixes.
const (
	solvePrefix  = "solve "
	verifyPrefix = "verify "
)

const exitRejected, exitBadInput = 1, 2

func (s *subject) certificate() string { return filepath.Join(s.scratch, "certificate.json") }

func (p *Plan) command(arguments ...string) []string {
	if p.Reading.Relax {
		arguments = append(arguments, "--relax")
	}
	return append([]string{p.Program}, arguments...)
}

func (p *Plan) solveJob(s *subject, level certify.Level) job {
	command := p.command("solve", "--prove", level.String(), "--certificate", s.certificate(), s.path)
	if p.Compact {
		command = append(command, "--compact")
	}
	return job{
		runner:  solvePrefix + level.String(),
		command: command,
		limit:   p.TimeLimit,
		output:  s.certificate(),
		judge:   judgeSolve,
	}
}

func judgeSolve(e exit) (answer, error) {
	switch {
	case e.code == exitBadInput && isNonConvex(e.errors):
		return answer{outcome: Refused}, nil
	case e.code != 0:
		return answer{}, e.failure()
	}
	var claim struct {
		Status    Outcome
		Objective string
	}
	if err := json.Unmarshal(e.output, &claim); err != nil {
		return answer{}, fmt.Errorf("the certificate: %w", err)
	}
	return newAnswer(claim.Status, claim.Objective, func(v rational.Number) rational.Number { return v })
}

// newAnswer checks what a solver claims. With Optimal, restore turns its objective into the model's.
func newAnswer(outcome Outcome, objective string, restore func(rational.Number) rational.Number) (answer, error) {
	if !outcome.Solved() {
		return answer{}, fmt.Errorf("the status is %.40q", outcome)
	}
	if outcome != Optimal {
		return answer{outcome: outcome}, nil
	}
	// An objective can be longer than rational.Parse allows a model's numbers to be.
	value, ok := new(big.Rat).SetString(objective)
	if !ok {
		return answer{}, fmt.Errorf("the objective %.40q is not a number", objective)
	}
	return answer{Optimal, restore(rational.FromRat(value)).String()}, nil
}

func (p *Plan) verifyJob(s *subject, level certify.Level) job {
	return job{
		runner:  verifyPrefix + level.String(),
		command: p.command("verify", s.path, s.certificate()),
		limit:   p.TimeLimit,
		judge: func(e exit) (answer, error) {
			switch e.code {
			case 0:
				return answer{outcome: Accepted}, nil
			case exitRejected:
				return answer{outcome: Rejected}, nil
			}
			return answer{}, e.failure()
		},
	}
}

// isNonConvex tells a refusal from a crash, which has the same exit code.
func isNonConvex(messages string) bool { return strings.Contains(messages, "not convex") }

package bench

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/uso-exact/uso/certify"
)

// The runners of our own program are named for the level, after these prefixes.
const solvePrefix, verifyPrefix = "solve ", "verify "

// These are its files in the scratch folder, and its exit codes.
const (
	ownInput, certificateFile  = "model.mps", "certificate.json"
	exitRejected, exitBadInput = 1, 2
)

func (s *session) solveJob(level certify.Level) job {
	command := []string{
		s.self, "solve", "--prove", level.String(), "--certificate", certificateFile, ownInput,
		fmt.Sprint("--relax=", s.Reading.Relax), fmt.Sprint("--compact=", s.Compact),
	}
	return job{runner: solvePrefix + level.String(), command: command, limit: s.TimeLimit, output: certificateFile, read: readSolve}
}

func readSolve(e exit) (answer, error) {
	switch {
	case e.code == exitBadInput && strings.Contains(e.log, "not convex"): // a crash has the same exit code
		return answer{outcome: Refused}, nil
	case e.code != 0:
		return e.failure()
	}
	var certificate struct{ Status, Objective string }
	if err := json.Unmarshal(e.output, &certificate); err != nil {
		return answer{}, fmt.Errorf("the certificate: %w", err)
	}
	return claim(certificate.Status, certificate.Objective)
}

func (s *session) verifyJob(level certify.Level) job {
	command := []string{s.self, "verify", ownInput, certificateFile, fmt.Sprint("--relax=", s.Reading.Relax)}
	return job{runner: verifyPrefix + level.String(), command: command, limit: s.TimeLimit, read: readVerify}
}

func readVerify(e exit) (answer, error) {
	switch e.code {
	case 0:
		return answer{outcome: Accepted}, nil
	case exitRejected:
		return answer{outcome: Rejected}, nil
	}
	return e.failure()
}

package bench

import (
	"errors"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// clpTolerance is the relative difference up to which Clp's objective counts as ours.
const clpTolerance = 1e-5

// Beyond clpInfinity, Clp may take a side to be missing.
const clpInfinity = 1e20

// Clp returns COIN-OR's floating-point solver, which takes the linear programs.
func Clp(limit time.Duration) (*Peer, error) {
	program, err := exec.LookPath("clp")
	if err != nil {
		return nil, errors.New("clp is not on the PATH")
	}
	return &Peer{
		takes: func(m *model.Model) bool { return fitsPeerInput(m, clpInfinity) },
		job: func(m *model.Model, s *subject) (job, error) {
			input := filepath.Join(s.scratch, "clp.mps")
			sense, constant := senseOf(m).Float64(), m.Constant.Float64()
			asDouble := func(x rational.Number) string { return strconv.FormatFloat(x.Float64(), 'g', -1, 64) }
			return job{
				runner:       clpName,
				command:      []string{program, input, "-solve"},
				limit:        limit,
				printsAnswer: true,
				judge:        func(e exit) (answer, error) { return judgeClp(e, sense, constant) },
			}, os.WriteFile(input, peerInput(m, asDouble), 0o600)
		},
	}, nil
}

// judgeClp reads a line such as "Optimal objective 7.5 - 12 iterations time 0.002".
func judgeClp(e exit, sense, constant float64) (answer, error) {
	for line := range strings.Lines(e.errors) {
		status, rest, _ := strings.Cut(line, " objective ")
		switch status {
		case "PrimalInfeasible":
			return answer{outcome: Infeasible}, nil
		case "DualInfeasible":
			return answer{outcome: Unbounded}, nil
		case "Optimal":
			number, _, _ := strings.Cut(rest, " ")
			value, err := strconv.ParseFloat(number, 64)
			return answer{Optimal, strconv.FormatFloat(sense*value+constant, 'g', -1, 64)}, err
		}
	}
	if strings.Contains(e.errors, "errors on input") {
		return answer{outcome: Unreadable}, nil
	}
	return answer{}, e.failure()
}

// nearlyEqual reports whether two objectives agree as far as Clp's can.
func nearlyEqual(a, b string) bool {
	x, isNumber := new(big.Rat).SetString(a)
	y, alsoNumber := new(big.Rat).SetString(b)
	if !isNumber || !alsoNumber {
		return false
	}
	u, _ := x.Float64()
	v, _ := y.Float64()
	return math.Abs(u-v) <= clpTolerance*(1+math.Abs(v))
}

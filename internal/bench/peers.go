package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// An lpPeer is another program that solves the linear programs.
type lpPeer struct {
	flag, name string  // on the command line, and in records
	command    string  // it reads the file that is named for the flag
	output     string  // the file of its answer; without one, it prints the answer
	infinity   float64 // the bound from which it takes a side to be missing
	isFloat    bool    // it computes in floating point, and proves nothing
	read       func(exit) (answer, error)
}

var lpPeers = []lpPeer{
	{"qsopt", "QSopt_ex", "esolver -O qsopt.sol qsopt.mps", "qsopt.sol", 1e150, false, readQSopt},
	{"clp", "Clp", "clp clp.mps -solve", "", 1e20, true, readClp},
	{"highs", "HiGHS", "highs highs.mps", "", 1e20, true, readHiGHS},
}

// PeerNames lists what [Plan.Peers] may hold.
func PeerNames() (names []string) {
	for _, peer := range lpPeers {
		names = append(names, peer.flag)
	}
	return append(names, "cgal", "none")
}

func isFloat(runner string) bool {
	return slices.ContainsFunc(lpPeers, func(p lpPeer) bool { return p.name == runner && p.isFloat })
}

// findPrograms finds our own program, and those of the peers that are wanted.
func (s *session) findPrograms(ctx context.Context) (err error) {
	if s.self, err = os.Executable(); err != nil {
		return err
	}
	for _, peer := range lpPeers {
		byDefault := s.Peers == nil && peer.flag == "qsopt"
		if !byDefault && !slices.Contains(s.Peers, peer.flag) {
			continue
		}
		program := strings.Fields(peer.command)[0]
		missing := fmt.Sprintf("%s, the program of %s, is not on the PATH", program, peer.name)
		switch _, err := exec.LookPath(program); {
		case err == nil:
			s.peers = append(s.peers, peer)
		case byDefault:
			s.Warn(missing)
		default:
			return errors.New(missing)
		}
	}
	if slices.Contains(s.Peers, "cgal") {
		s.cgal, err = s.compileDriver(ctx)
	}
	return err
}

// takes reports whether m is an LP that MPS can state for the peer.
func (p lpPeer) takes(m *model.Model) bool {
	return m.IsLinear() && !target.HasBoundFrom(m, p.infinity) && !slices.ContainsFunc(m.Rows, model.Row.IsCrossed)
}

// lpJob writes the peer's copy of m, and returns the job that solves it.
func (s *session) lpJob(p lpPeer, m *model.Model) (job, error) {
	plain := generate.Minimisation(m)
	plain.Name = ""
	generate.Rename(plain)
	mps, err := target.ModelText(plain, modelfile.MPS)
	if err != nil {
		return job{}, err
	}
	// The padding of the fixed layout would add 3% to Clp's time on a small model.
	mps = "NAME model FREE" + regexp.MustCompile("  +").ReplaceAllString(strings.TrimPrefix(mps, "NAME"), " ")
	if p.isFloat {
		mps = target.ShortenNumbers(mps)
	}
	maximize, constant := m.Maximize, m.Constant // the job must not hold on to m
	restore := func(v rational.Number) string {
		if maximize {
			v = v.Neg()
		}
		if p.isFloat {
			return strconv.FormatFloat(v.Add(constant).Float64(), 'g', -1, 64)
		}
		return v.Add(constant).String()
	}
	return job{
		runner: p.name, command: strings.Fields(p.command), limit: s.TimeLimit,
		output: p.output, printsAnswer: p.output == "", read: p.read, restore: restore,
	}, os.WriteFile(filepath.Join(s.scratch, p.flag+".mps"), []byte(mps), 0o600)
}

// after returns the rest of the first line of text that holds label, or "".
func after(label, text string) string {
	_, rest, _ := strings.Cut(text, label)
	line, _, _ := strings.Cut(rest, "\n")
	return strings.Trim(line, ": \t\r")
}

func readQSopt(e exit) (answer, error) {
	const longestValue = 4070 // a little under the length at which esolver cuts a line short
	objective := after("Value =", string(e.output))
	switch {
	case strings.Contains(e.log, "Could not read"):
		return answer{outcome: Unreadable}, nil
	case e.code != 0:
		return e.failure()
	case len(objective) > longestValue:
		return answer{}, errors.New("it cut its objective short")
	}
	return claim(after("status =", string(e.output)), objective)
}

// readClp reads a line such as "Optimal objective 7.5 - 12 iterations time 0.002".
func readClp(e exit) (answer, error) {
	objective, _, _ := strings.Cut(after("\nOptimal objective ", e.log), " ")
	switch {
	case objective != "":
		return answer{Optimal, objective}, nil
	case strings.Contains(e.log, "\nPrimalInfeasible objective "):
		return answer{outcome: Infeasible}, nil
	case strings.Contains(e.log, "\nDualInfeasible objective "):
		return answer{outcome: Unbounded}, nil
	case strings.Contains(e.log, "errors on input"):
		return answer{outcome: Unreadable}, nil
	}
	return e.failure()
}

// readHiGHS reads lines such as "Model status : Optimal". Its exit code is not 0 after a mere warning.
func readHiGHS(e exit) (answer, error) {
	switch status := after("\nModel status", e.log); {
	case status != "":
		return claim(status, after("\nObjective value", e.log))
	case strings.Contains(e.log, "Error loading file"):
		return answer{outcome: Unreadable}, nil
	}
	return e.failure()
}

package solution

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// TestFilesOfRealSolvers has other solvers solve public models, and judges
// their files as written and with faults put in.
func TestFilesOfRealSolvers(t *testing.T) {
	names := strings.Fields(`netlib/afiro netlib/blend netlib/boeing2 netlib/israel netlib/lotfi netlib/recipe netlib/sc205
		netlib/scagr7 netlib/share2b netlib/vtpbase infeas/galenet infeas/woodinfe`)
	corpus := testutil.Corpus(t)
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			k := slices.IndexFunc(corpus, func(c testutil.CorpusModel) bool { return strings.HasPrefix(c.Name, name) })
			if k < 0 {
				t.Skip("not in the corpus")
			}
			text, err := files.ReadTextFile(corpus[k].Path, nil)
			if err != nil {
				t.Fatal(err)
			}
			m := readModel(t, text)
			result := mustSolve(t, m)
			for _, command := range []string{
				"glpsol --mps model.mps --nopresol -w out.sol",
				"glpsol --mps model.mps --nopresol -o out.sol",
				"clp model.mps -solve -printingOptions all -solution out.sol",
				"clp model.mps -solve -solution out.sol",
				"lp_solve -mps model.mps -S4",
				"esolver -O out.sol model.mps",
				"highs model.mps --solution_file out.sol",
				"soplex model.mps -x -y",
				"soplex model.mps --readmode=1 --solvemode=2 -f0 -o0 -X -Y",
				"scip -f model.mps",
			} {
				t.Run(strings.Fields(command)[0], func(t *testing.T) {
					judgeWithFaults(t, m, runPeer(t, strings.Fields(command), text), result.Certificate)
				})
			}
		})
	}
}

func runPeer(t *testing.T, args []string, mps string) string {
	if _, err := exec.LookPath(args[0]); err != nil {
		t.Skipf("%s is not installed", args[0])
	}
	peer := exec.CommandContext(t.Context(), args[0], args[1:]...)
	peer.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(peer.Dir, "model.mps"), []byte(mps), 0o600); err != nil {
		t.Fatal(err)
	}
	output, _ := peer.Output() // lp_solve's exit code is its status
	if file, err := os.ReadFile(filepath.Join(peer.Dir, "out.sol")); err == nil {
		return string(file)
	}
	return string(output)
}

func judgeWithFaults(t *testing.T, m *model.Model, file string, truth *certify.Certificate) {
	judge := func(m *model.Model, truth *certify.Certificate, alter func(*Solution)) *Report {
		s := parse(t, m, file)
		alter(s)
		return check(t, m, s, Options{Tolerance: rational.MustParse("1e-6"), Certificate: truth})
	}
	want := func(verdict Verdict, alter func(*Solution)) {
		t.Helper()
		if report := judge(m, truth, alter); report.Verdict != verdict {
			t.Errorf("got %s (%s), want %s", report.Verdict, report.Reason, verdict)
		}
	}
	asWritten := judge(m, truth, func(*Solution) {})
	if !asWritten.Verdict.Accepts() {
		t.Fatalf("rejected: %s: %s", asWritten.Verdict, asWritten.Reason)
	}
	want(WrongStatus, func(s *Solution) { s.Status = Unbounded })
	if truth.Status != certify.Optimal {
		return
	}
	j := slices.IndexFunc(m.Columns, func(c model.Column) bool { return c.Lower.Finite })
	want(InfeasiblePoint, func(s *Solution) {
		s.X[j] = Value{Number: m.Columns[j].Lower.Value.Sub(rational.New(1, 100))}
	})
	want(WrongObjective, func(s *Solution) { s.Objective.Number = s.Objective.Mul(rational.New(1001, 1000)) })
	if asWritten.Dual != nil {
		want(WrongDuals, func(s *Solution) { clear(s.Duals); s.Duals[0].Number = rational.Int(1000) })
	}
	// To the model with the opposite sense, the same file is a feasible point that is not optimal.
	opposite := *m
	opposite.Maximize = true
	report := judge(&opposite, nil, func(s *Solution) { s.Status = Unstated })
	mayBeLastPoint := report.Solution.Format == soplexFormat && report.Certificate.Status == certify.Unbounded
	if report.Verdict != Suboptimal && !mayBeLastPoint {
		t.Errorf("in the opposite sense: got %s (%s)", report.Verdict, report.Reason)
	}
}

func TestOtherSolversNeedNoPivotFromAWrittenBasis(t *testing.T) {
	mps := textOrFile("upper.mps")
	m := readModel(t, mps)
	var basis strings.Builder
	if err := WriteMPSBasis(&basis, m, mustSolve(t, m).Basis); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "start.bas")
	if err := os.WriteFile(path, []byte(basis.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	for command, want := range map[string]string{
		"clp model.mps -presolve off -basisI BASIS -primalS": ` 0 iterations`,
		"clp model.mps -presolve off -basisI BASIS -dualS":   ` 0 iterations`,
		"lp_solve -mps model.mps -rbas BASIS -wbas out.sol":  `Iters 0\b`,
		"soplex model.mps --readbas=BASIS":                   `Iterations +: 0\b`,
	} {
		args := strings.Fields(command)
		for k := range args {
			args[k] = strings.Replace(args[k], "BASIS", path, 1)
		}
		t.Run(args[0], func(t *testing.T) {
			if output := runPeer(t, args, mps); !regexp.MustCompile(want).MatchString(output) {
				t.Errorf("want %s in\n%s", want, output)
			}
		})
	}
}

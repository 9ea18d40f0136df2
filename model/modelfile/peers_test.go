package modelfile_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// A peer is a program that can confirm its column of the dialect table.
type peer struct {
	dialect  modelfile.Dialect
	mps, lp  string // its command, where IN is the model and OUT a file that it writes
	optimum  string // finds the objective in all that it printed and wrote
	statuses [2]string
}

var peers = []peer{
	{
		modelfile.GLPK, "glpsol --freemps IN --nomip --nopresol -w OUT", "glpsol --lp IN --nomip --nopresol -w OUT",
		`(?m)^s bas \d+ \d+ f f (\S+)`, [2]string{"incorrect bounds|NO PRIMAL FEAS", "HAS UNBOUNDED"},
	},
	{
		modelfile.Clp, "clp IN -solve -solution OUT", "clp IN -solve -solution OUT",
		`(?m)^Optimal objective (\S+)`, [2]string{"(?m)^Infeasible", "(?m)^Unbounded"},
	},
	{
		modelfile.LPSolve, "lp_solve -fmps IN -noint -S3", "",
		`objective function: (\S+)`, [2]string{"is infeasible|Invalid rebounding", "is unbounded"},
	},
	{
		modelfile.QSopt, "esolver -O OUT IN", "esolver -L -O OUT IN",
		`Value = (\S+)`, [2]string{"= INFEASIBLE", "= UNBOUNDED"},
	},
	{
		modelfile.HiGHS, "highs IN --solution_file OUT", "highs IN --solution_file OUT",
		`(?s)status\nOptimal.*?Objective (\S+)`, [2]string{"status\nInfeasible", "status\nUnbounded"},
	},
	{
		modelfile.SCIP, "scip -f IN", "scip -f IN",
		`(?s)\[optimal solution found\].*?objective value: +(\S+)`, [2]string{`\[infeasible\]`, `\[unbounded\]`},
	},
	{
		modelfile.SoPlex, "soplex IN", "soplex IN",
		`(?s)\[optimal\].*Objective value +: (\S+)`, [2]string{`\[infeasible\]`, `\[unbounded\]`},
	},
}

// accidents names the cells that a program misreads in a way that its dialect does not imitate.
var accidents = map[modelfile.Dialect][]string{
	modelfile.SCIP:   {"range twice"},                                        // the first range makes the row pass for an equation
	modelfile.SoPlex: {"range twice", "hyphen in brackets", "leading digit"}, // "5 2nd" is 52 nd
}

// refusals lists the cells that programs refuse to read, and why. Their dialects follow the default there.
var refusals = []struct{ why, peers, cells string }{
	{"it has no OBJSENSE section", "glpk", "OBJSENSE"},
	{"it takes no word on the line of OBJSENSE", "glpk clp qsopt soplex", "OBJSENSE on one line"},
	{"it has no OBJNAME section", "glpk clp", "OBJNAME"},
	{"it takes each side of a column once", "glpk clp", "UP twice, FR after UP"},
	{"it takes one set in a section", "glpk", "two bound sets, two range sets, a bound in two sets"},
	{"it wants every column in COLUMNS", "glpk clp qsopt", "late column"},
	{"it takes one range for a row", "glpk clp", "range twice"},
	{"it takes one right-hand side for a row", "glpk clp qsopt", "side twice"},
	{"it takes one coefficient for a place", "glpk clp lp_solve soplex", "entry twice"},
	{"it takes one cost for a column in MPS", "glpk clp lp_solve", "MPS cost twice"},
	{"it solves no QPs", "glpk lp_solve qsopt soplex", "mirrored QUADOBJ, unequal QUADOBJ, QUADOBJ twice, unequal QMATRIX"},
	{"it has no QMATRIX section", "clp", "unequal QMATRIX"},
	{"it wants a symmetric QMATRIX", "highs", "unequal QMATRIX"},
	{"a bracket cannot stand in a name", "glpk qsopt highs scip", "hyphen in brackets"},
	{"a name cannot begin with a digit", "glpk qsopt scip", "leading digit"},
	{"it wants a sign between terms", "glpk qsopt scip soplex", "missing sign"},
	{"it takes a variable once in the objective", "glpk clp", "cost twice"},
	{"it takes no constant among the variables", "glpk clp qsopt scip soplex", "constant on the left"},
	{"it has no Binary section", "qsopt", "wide binary, free binary"},
}

// whyRefused returns why the peer is expected to refuse a cell, or nothing if it must read it.
func (p peer) whyRefused(c cell) string {
	for _, r := range refusals {
		if slices.Contains(strings.Fields(r.peers), string(p.dialect)) && slices.Contains(strings.Split(r.cells, ", "), c.name) {
			return r.why
		}
	}
	return ""
}

// confirm compares what a peer printed for a cell with the table. A peer must
// refuse the files that refusals lists, and no others.
func (p peer) confirm(t *testing.T, c cell, output string) {
	t.Helper()
	got, want := "refused", c.want(p.dialect)
	if match := regexp.MustCompile(p.optimum).FindStringSubmatch(output); match != nil {
		got = match[1]
	}
	for k, status := range []string{"infeasible", "unbounded"} {
		if regexp.MustCompile(p.statuses[k]).MatchString(output) {
			got = status
		}
	}
	if why := p.whyRefused(c); why != "" {
		if got != "refused" || want != c.byDefault {
			t.Errorf("%s: the program gives %s and the dialect %s; expected a refusal and the default, since %s", c.name, got, want, why)
		}
		return
	}
	if got == "refused" {
		t.Errorf("%s: the program refuses the file:\n%s", c.name, output)
		return
	}
	x, gotErr := rational.Parse(got)
	y, wantErr := rational.Parse(want)
	near := gotErr == nil && wantErr == nil && math.Abs(x.Float64()-y.Float64()) <= 1e-6*(1+math.Abs(y.Float64()))
	if got != want && !near {
		t.Errorf("%s: the program gives %s, and the dialect %s", c.name, got, want)
	}
}

// awkwardNames are legal in the formats, but trip some reader.
var awkwardNames = append(strings.Fields(`RHS RNG BND NAME objsense QSECTION QCMATRIX CSECTION 'MARKER'x $x *x + -
	inflow NaN nancy a/b x.1 ;x (x e1 free st end 1st x[1] a-b é`), strings.Repeat("n", 200))

// Each name is that of a column and a row, in a model whose optimum needs both, the constant and the range.
func TestProgramsReadWhatWeWrite(t *testing.T) {
	number := rational.Int
	m := &model.Model{Constant: number(1000)}
	for k, name := range awkwardNames {
		m.Rows = append(m.Rows, model.Row{Name: name, Bounds: model.Between(number(2), number(7))})
		m.Columns = append(m.Columns,
			model.Column{Name: name, Cost: number(-3), Bounds: model.AtMost(number(2)), Entries: []model.Entry{{Row: k, Value: number(2)}}},
			model.Column{Name: fmt.Sprint("p", k), Cost: number(-1), Bounds: model.AtLeast(number(0)), Entries: []model.Entry{{Row: k, Value: number(1)}}})
	}
	want := outcome(t, m)
	for _, p := range peers {
		t.Run(string(p.dialect), func(t *testing.T) {
			if _, err := exec.LookPath(strings.Fields(p.mps)[0]); err != nil {
				t.Skip(err)
			}
			for format, command := range map[modelfile.Format]string{modelfile.MPS: p.mps, modelfile.LP: p.lp} {
				if command == "" {
					continue
				}
				text, _ := mustWrite(t, m, format)
				output := runPeer(t, command, "model."+string(format), text)
				p.confirm(t, cell{name: string(format), byDefault: want}, output)
			}
		})
	}
}

func (p peer) run(t *testing.T, command string, c cell) string {
	t.Helper()
	if c.isLP() {
		return runPeer(t, command, "model.lp", c.file())
	}
	return runPeer(t, command, "model.mps", c.file())
}

func runPeer(t *testing.T, command, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	words := strings.Fields(strings.NewReplacer("IN", filepath.Base(path), "OUT", "out.sol").Replace(command))
	process := exec.Command(words[0], words[1:]...)
	process.Dir = filepath.Dir(path)
	printed, _ := process.CombinedOutput() // the exit code may be a status
	written, _ := os.ReadFile(filepath.Join(process.Dir, "out.sol"))
	return string(printed) + string(written)
}

func TestDialectsAgreeWithPrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts some four hundred processes")
	}
	for _, p := range peers {
		t.Run(string(p.dialect), func(t *testing.T) {
			if _, err := exec.LookPath(strings.Fields(p.mps)[0]); err != nil {
				t.Skip(err)
			}
			for _, c := range cells() {
				command := p.mps
				if c.isLP() {
					command = p.lp
				}
				if command != "" && !slices.Contains(accidents[p.dialect], c.name) {
					p.confirm(t, c, p.run(t, command, c))
				}
			}
		})
	}
}

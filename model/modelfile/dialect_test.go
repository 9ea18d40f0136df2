package modelfile_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// A cell is a file whose result shows how one rule of the table was applied.
// Results are an objective, a status or "refused".
type cell struct {
	name, text string
	byDefault  string
	others     map[string]string // by dialects, separated by blanks
	quiet      bool              // the default gives no warning
}

type by = map[string]string

func (c cell) isLP() bool { return !strings.Contains(c.text, "ROWS") }

func (c cell) want(d modelfile.Dialect) string {
	for names, result := range c.others {
		if slices.Contains(strings.Fields(names), string(d)) {
			return result
		}
	}
	return c.byDefault
}

// card aligns the blank-separated fields of each data line for fixed-form MPS, which all solvers read.
func card(lines string) string {
	var text strings.Builder
	for line := range strings.SplitSeq(lines, "|") {
		words := append(strings.Fields(line), "", "", "")
		switch {
		case !strings.HasPrefix(line, " "):
		case words[1] == "'MARKER'":
			line = fmt.Sprintf("    %-10s%-25s%s", words[0], words[1], words[2])
		case len(words[0]) <= 2 && words[0] == strings.ToUpper(words[0]):
			line = fmt.Sprintf(" %-2s %-8s  %-8s  %12s", words[0], words[1], words[2], words[3])
		default:
			line = fmt.Sprintf("    %-8s  %-8s  %12s", words[0], words[1], words[2])
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}

// boxed minimises cost·x with rows that keep x within [-50, 100]. The lines in more continue RHS.
func boxed(cost, more string) string {
	return "NAME          t|ROWS| N obj| G lo| L hi|COLUMNS| x obj " + cost + "| x lo 1| x hi 1|" +
		"RHS| rhs lo -50| rhs hi 100|" + more + "ENDATA"
}

func edit(text, old, replacement string) string { return strings.Replace(text, old, replacement, 1) }

func marked(text string) string {
	return edit(edit(text, "COLUMNS|", "COLUMNS| m 'MARKER' 'INTORG'|"), "RHS|", " n 'MARKER' 'INTEND'|RHS|")
}

func quadratic(section string) string {
	return "NAME          t|ROWS| N obj| L cap|COLUMNS| p obj -6| p cap 1| q obj -6| q cap 1|RHS| rhs cap 10|" +
		section + "| p p 4| q q 4|ENDATA"
}

func boxedLP(objective, more string) string {
	return "Minimize| obj: " + objective + "|Subject To| lo: x >= -50| hi: x <= 100|" + more + "End"
}

func infinityCells() (cells []cell) {
	const large = "highs cplex gurobi scip"
	for _, size := range []struct{ bound, byDefault, others, result string }{
		{"1e20", "1e20", large, "unbounded"},
		{"1e26", "1e26", large, "unbounded"},
		{"1e28", "1e28", large + " clp", "unbounded"},
		{"1e30", "unbounded", "glpk soplex qsopt", "1e30"},
		{"1e100", "unbounded", "glpk qsopt", "1e100"},
		{"1e150", "unbounded", "glpk", "1e150"},
	} {
		negative := func(result string) string { return strings.Replace(result, "1e", "-1e", 1) }
		add := func(name, text, others string) {
			cells = append(cells, cell{
				name: name + " " + size.bound, text: text,
				byDefault: negative(size.byDefault), others: by{others: negative(size.result)},
			})
		}
		ofRow, ofMPSColumn := size.others, size.others
		if size.others == large {
			ofRow += " clp"
		}
		if size.bound == "1e26" {
			ofMPSColumn += " clp"
		}
		const mps = "NAME          t|ROWS| N obj| G r|COLUMNS| x obj -1| x r 1| y r 1|RHS| rhs r 1|"
		const lp = "Minimize| obj: - x|Subject To| r: x + y >= 1|"
		add("MPS bound", mps+"BOUNDS| UP b y 5| UP b x "+size.bound+"|ENDATA", ofMPSColumn)
		add("MPS side", edit(edit(mps, " G ", " L "), "rhs r 1", "rhs r "+size.bound)+"ENDATA", ofRow)
		add("LP bound", lp+"Bounds| y <= 5| x <= "+size.bound+"|End", size.others)
		add("LP side", lp+" s: - x >= -"+size.bound+"|End", ofRow)
	}
	return cells
}

func cells() []cell {
	const adders, all = "highs clp scip", "highs cplex gurobi glpk clp lp_solve scip soplex qsopt"
	const wordy = "Maximize| obj: 5 NAME + 4 y|Subject To| h: 2 NAME + y <= 10| w: 1 NAME + 2 y <= 8|End"
	named := func(name string) string { return strings.ReplaceAll(wordy, "NAME", name) }
	headed := func(head, text string) string { return edit(text, "ROWS", head+"|ROWS") }
	secondN := edit(edit(boxed("1", ""), " G lo", " N other| G lo"), " x lo", " x other -1| x lo")
	return append(infinityCells(), []cell{
		{"constant", boxed("1", " rhs obj 7|"), "-7", by{"glpk lp_solve": "7", "qsopt": "0"}, false},
		{"OBJSENSE", headed("OBJSENSE|    MAX", boxed("1", "")), "100", by{"clp": "0"}, true},
		{"OBJSENSE on one line", headed("OBJSENSE MAX", boxed("1", "")), "100", by{"lp_solve": "0"}, true},
		{"OBJNAME", headed("OBJNAME|    other", secondN), "-100", by{"highs": "0"}, true},
		{"PuLP's sense", "*SENSE:Maximize|" + boxed("1", ""), "100", by{all: "0"}, false},
		{"negative UP", boxed("1", "BOUNDS| UP b x -2|"), "refused", by{"cplex clp qsopt": "-50", "highs gurobi glpk lp_solve scip soplex": "infeasible"}, false},
		{"UP twice", boxed("-1", "BOUNDS| UP b x 3| UP b x 5|"), "refused", by{"lp_solve scip soplex": "-5", "highs qsopt": "-3"}, false},
		{"FR after UP", boxed("1", "BOUNDS| UP b x 3| FR b x|"), "refused", by{"lp_solve scip soplex": "-50", "highs qsopt": "0"}, false},
		{"two bound sets", boxed("-1", "BOUNDS| LO a x 1| UP b x 5|"), "-5", by{"cplex clp scip soplex qsopt": "-100"}, false},
		{"two range sets", boxed("-1", "RANGES| a hi 500| b lo 54|"), "refused", by{"cplex clp scip soplex qsopt": "-100", "highs lp_solve": "-4"}, false},
		{"a bound in two sets", boxed("-1", "BOUNDS| UP a x 3| UP b x 5|"), "-5", by{"highs cplex clp scip soplex qsopt": "-3"}, false},
		{"late column", boxed("1", "BOUNDS| UP b z 3|"), "refused", by{"highs lp_solve scip soplex": "0"}, false},
		{"range twice", boxed("-1", "RANGES| a lo 59| a lo 54|"), "refused", by{"highs qsopt": "-9", "lp_solve": "-4"}, false},
		{"side twice", boxed("-1", " rhs hi 7|"), "refused", by{"highs": "-100", "lp_solve scip soplex": "-7"}, false},
		{"entry twice", edit(boxed("-1", ""), "RHS|", " x hi 4|RHS|"), "refused", by{"highs": "-100", "scip qsopt": "-20"}, false},
		{"MPS cost twice", boxed("-1| x obj -2", ""), "refused", by{"highs": "-100", "scip soplex": "-200", "qsopt": "-300"}, false},
		{"marked integer", marked(boxed("-1", "")), "-1", by{"lp_solve": "-100"}, false},
		{"marked integer with LO", marked(boxed("-1", "BOUNDS| LO b x 0|")), "-100", by{"glpk soplex": "-1"}, false},
		{"mirrored QUADOBJ", quadratic("QUADOBJ| p q 1| q p 1"), "refused", by{adders: "-6"}, false},
		{"unequal QUADOBJ", quadratic("QUADOBJ| p q 0.5| q p 1.5"), "refused", by{adders: "-6"}, false},
		{"QUADOBJ twice", quadratic("QUADOBJ| p q 1| p q 1"), "refused", by{adders: "-6"}, false},
		{"unequal QMATRIX", quadratic("QMATRIX| p q 1| q p 3"), "refused", by{"scip": "-6"}, false},

		{"hyphen", named("oak-desk"), "refused", by{"highs cplex glpk lp_solve scip soplex qsopt": "unbounded", "gurobi clp": "28"}, false},
		{"hyphen in brackets", named("x[a-b]"), "refused", by{"gurobi clp": "28"}, false},
		{"leading digit", named("2nd"), "refused", by{"gurobi clp": "28", "highs": "21"}, false},
		{"missing sign", boxedLP("- x", " r: 2 x 4 y <= 8|"), "refused", by{"highs clp": "-4"}, false},
		{"negative upper bound", boxedLP("x", "Bounds| x <= -2|"), "infeasible", by{"qsopt": "-50"}, false},
		{"bound twice", boxedLP("- x", "Bounds| x <= 3| x <= 5|"), "refused", by{"highs cplex glpk clp scip soplex": "-5", "qsopt": "-3"}, false},
		{"tighter bound", boxedLP("- x", "Bounds| x <= 5| x <= 3|"), "-3", by{"qsopt": "-5"}, false},
		{"free after a bound", boxedLP("- x", "Bounds| x <= 3| x free|"), "refused", by{"highs cplex glpk soplex": "-100", "qsopt clp scip": "-3"}, false},
		{"zero after a bound", boxedLP("x", "Bounds| -3 <= x| 0 <= x|"), "0", by{"qsopt scip": "-3"}, false},
		{"cost twice", boxedLP("- x - 2 x", ""), "-300", by{"highs": "-200", "soplex": "-100"}, false},
		{"constant on the left", boxedLP("- x", " r: x + 3 <= 10|"), "-7", by{"highs": "-10"}, false},
		{"wide binary", boxedLP("- x", "Bounds| x <= 5|Binary| x|"), "-1", by{"highs glpk": "-5"}, false},
		{"free binary", boxedLP("- x", "Bounds| x free|Binary| x|"), "-1", by{"glpk": "-100"}, false},
		{"bare integer", boxedLP("- x", "Integer| x|"), "-100", by{"qsopt": "-1"}, false},
		{"glpsol's constant", boxedLP(`x|\* constant term = 7 *\`, ""), "7", by{all: "0"}, false},
	}...)
}

func (c cell) file() string {
	if c.isLP() {
		return strings.ReplaceAll(c.text, "|", "\n") + "\n"
	}
	return card(c.text)
}

// outcome returns the objective of m, or else its status.
func outcome(t *testing.T, m *model.Model) string {
	t.Helper()
	result, err := uso.Solve(context.Background(), m, uso.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != certify.Optimal {
		return fmt.Sprint(result.Status)
	}
	return result.Objective.String()
}

func sameResult(got, want string) bool {
	x, err := rational.Parse(want)
	return got == want || err == nil && got == x.String()
}

func TestDialects(t *testing.T) {
	for _, c := range cells() {
		t.Run(c.name, func(t *testing.T) {
			for _, d := range append(modelfile.Dialects(), "") {
				var messages string
				options := modelfile.Options{Dialect: d, KeepIntegers: true, Warn: func(m string) { messages += m }}
				document, err := modelfile.ReadDocument(strings.NewReader(c.file()), "f", options)
				got := "refused"
				if err != nil {
					messages = err.Error()
				} else {
					got = outcome(t, document.Model)
				}
				if !sameResult(got, c.want(d)) {
					t.Errorf("%q gives %s, want %s; %s", d, got, c.want(d), messages)
				}
				if d == "" && strings.Contains(messages, "--dialect") == c.quiet {
					t.Errorf("by default, the messages are %q", messages)
				}
				if err == nil && c.want(d) != c.byDefault && len(document.Departures) == 0 && c.name != "hyphen" {
					t.Errorf("%q changed the result without a departure", d)
				}
			}
		})
	}
}

func TestPlainFilesAreTheSameInEveryDialect(t *testing.T) {
	m := mustRead(t, sample(t, "plan.mps"))
	for _, format := range formats {
		text, _ := mustWrite(t, m, format)
		for _, d := range modelfile.Dialects() {
			options := modelfile.Options{Dialect: d, Warn: func(message string) { t.Errorf("%s: %s", d, message) }}
			document, err := modelfile.ReadDocument(strings.NewReader(text), "f", options)
			if err != nil || describe(document.Model) != describe(m) || len(document.Departures) > 0 {
				t.Errorf("%s, %s: %v, %+v", format, d, err, document)
			}
		}
	}
}

func TestUnknownDialect(t *testing.T) {
	_, _, err := read("min x\nend", modelfile.Options{Dialect: "xpress"})
	if err == nil || !strings.Contains(err.Error(), "soplex or qsopt") || errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}

func TestReadingsInADialect(t *testing.T) {
	checkReadings(t, modelfile.Options{Dialect: modelfile.Gurobi}, []reading{
		{"as Gurobi writes", "Minimize| a-b + [ 2 a-b ^2 + 4 a-b * x[1,-2] ] / 2|Subject To| r[u-v]: - x[1,-2] >= -1e+25|Bounds| -infinity <= a-b <= 1e+100|End",
			"min 1*a-b Q(a-b,a-b)=2 Q(a-b,x[1,-2])=2; r[u-v] [,] -1*x[1,-2]; a-b [,]; x[1,-2] [0,]", ""},
		{"no blanks", "min x-y|st|x+y<=4|end", "min 1*x -1*y; c1 [,4] 1*x 1*y; x [0,]; y [0,]", "not all set apart by blanks"},
		{"large, but no lifted bound", "min|st|x = 1e25|end", "min; c1 [10000000000000000000000000,10000000000000000000000000] 1*x; x [0,]", ""},
		{"a later fault", "min a-b|bounds|a-b <= 1|a-b <= z|end", "f:4: expected a number", ""},
	})
	checkReadings(t, modelfile.Options{Dialect: modelfile.LPSolve}, []reading{
		{"no sense", "x + y; c: x <= 1;", "max 1*x 1*y; c [,1] 1*x; x [0,]; y [0,]", "maximising"},
	})
}

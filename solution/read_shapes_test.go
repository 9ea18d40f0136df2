package solution

import (
	"strings"
	"testing"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// spellings are all the point (1.5, 0, 0, 2) of the diet.
func spellings() []string {
	return []string{
		// Bare vectors.
		"1.500000000000000000e+00\n0.000000000000000000e+00\n0\n2\n",
		"# x\n1.5 0 0 2",
		"1.5,0,0,2,",
		"1,5;0;0;2",
		"[1.5, 0, 0, 2]",
		"[\n  1.5,\n  0,\n  0,\n  \"2\"\n]",
		"[1.5 0.\n 0.  2. ]",
		"[[1.5], [0], [0], [2]]",
		"x\n1.5\n0\n0\n2",
		",0\n0,1.5\n1,0.0\n2,0.0\n3,2.0",
		"\"\",\"x\"\n\"1\",1.5\n\"2\",0\n\"3\",0\n\"4\",2",
		// Tables.
		"name,value,\noats,1.5,\n,,\nrice,2,",
		"sep=;\nName;Wert\noats;1,5\nrice;2",
		"The diet,,\n\nVariable,Value,Reduced cost\noats,1.5,0\nrice,2,-1",
		"index\tcost\tname\tvalue\n0\t3\toats\t1.5\n3\t1\trice\t2",
		"value,name\n1.5,oats\n2,rice",
		"Variable Name   Solution Value\noats 1.5\nrice 2",
		"oats,beans,nuts,rice\n1.5,0,0,2",
		",rice,oats\n0,2,1.5",
		"\"oats\",\"1.5\"\n\"rice\",\"2\"",
		" oats ,1.5\n rice , 2",
		"oats: 1.5\nrice: 2",
		// JSON.
		`{"oats": 1.5, "rice": "2"}`,
		`{"status": "OPTIMAL", "x": {"oats": "3/2", "rice": 2}, "duals": null}`,
		`{"x": [1.5, 0, 0, 2], "fun": 6.5, "status": 0, "slack": [1, 2, 3], "success": true}`,
		`[{"name": "oats", "value": 1.5}, {"name": "rice", "value": 2}]`,
		// Logs.
		"\x1b[32mOptimal - objective value 6.5\x1b[0m\n 0 oats 1.5 0\n 3 rice 2 0",
		"SCIP> optimize\nSCIP Status : problem is solved [optimal solution found]\nGap : 0.00 %\n" +
			"objective value: 6.5\noats 1.5 (obj:3)\nrice 2 (obj:1)\nSCIP> quit",
		"Value of objective function: 9\nActual values of the variables:\nnuts 1\nImproved solution 6.5 after 2 iter\n" +
			"Value of objective function: 6.5\nActual values of the variables:\nC1 1.5\nC2 0\nC3 0\nC4 2\n" +
			"Tableau at iter 2:\n -3 -4\n 2 1.3 -0.6",
		"Optimal - objective value 6.5\n 0 x0 1.5 0\n 3 x3 2 0",
		"Optimal - objective value 6.5\n 0 C0000000 1.5 0\n 3 C0000003 2 0",
		"# Objective value = 6.5\noats 1.5\nrice 2\nMPS_Rgprotein 7",
	}
}

func TestEveryShapeGivesTheSamePoint(t *testing.T) {
	for _, text := range spellings() {
		s, err := parseText(text, "f", diet(t))
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		wantValues(t, s.X, "1.5 0 0 2", "0")
	}
}

func TestDoubtfulShapesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"1 2 3":                                       "3 values without names, but the model has 4 columns",
		"[1, 2, 3, 4":                                 "cut short",
		"0,5\n1,5\n2,5\n3,5":                          "f:1: expected one value, with a decimal point",
		"1\n2\nx\n4":                                  "f:3: ",
		"name,value,cost\noats,1,5,3":                 "f:2: the line",
		"oats,beans\n1":                               "1 values under 2 names",
		"{\"oats\": 1,\n\"oats\": 2}":                 `f:2: the column "oats" is given twice`,
		`{"x": [1,2,3,4], "X": []}`:                   `the key "X" is given twice`,
		`{"x": [1,2,null,4]}`:                         "expected a number",
		`{"x": [], "status": "optimal"}`:              "0 values without names",
		`{"status": 2}`:                               "write it as a word",
		`{"status": "optimal"}`:                       "no values of columns",
		"oats 1\n# duals\noats 1":                     `f:3: the model has no row "oats"`,
		"GLPSOL--GLPK Solver 5.0":                     "a solver's log",
		"SoPlex status : problem is solved [optimal]": "run it with -x",
	} {
		if _, err := parseText(text, "f", diet(t)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestAStopOutranksOtherWords(t *testing.T) {
	for words, want := range map[string]Status{
		"problem is solved [optimal with unscaled violations]": Optimal,
		"optimal with unscaled infeasibilities":                Optimal,
		"Primal infeasible or unbounded":                       NoOptimum,
		"INFEASIBLE_OR_UNBOUNDED":                              NoOptimum,
		"primal and dual infeasible":                           Infeasible,
		"dual_infeasible":                                      DualInfeasible,
		"aborted in phase II, dual infeasible":                 Stopped,
		"time limit exceeded, infeasible":                      Stopped,
		"INFEASIBLE (INTERMEDIATE)":                            Stopped,
		"INTEGER NON-OPTIMAL":                                  Stopped,
		"DualInfeasible":                                       DualInfeasible,
		"PrimalInfeasible":                                     Infeasible,
		"primal feasible, dual infeasible":                     DualInfeasible,
		"dual unbounded":                                       Infeasible,
		"kUnboundedOrInfeasible":                               NoOptimum,
		"no optimal solution":                                  NoOptimum,
		"no feasible solution":                                 Infeasible,
		"AlmostSolved":                                         Stopped,
		"not optimal":                                          Stopped,
		"infeasible_inaccurate":                                Stopped,
		"":                                                     Stopped,
	} {
		if got := statusOf(words); got != want {
			t.Errorf("%q: got %s, want %s", words, got, want)
		}
	}
}

func TestInventedNamesAndStandIns(t *testing.T) {
	// The stand-in comes between two columns, as in the LP files that glpsol writes.
	const lp = "Minimize\n x\nSubject To\n x - ~r_1 = 1\n c1: x + y >= 0\n y >= 2\nBounds\n 0 <= ~r_1 <= 3\nEnd"
	d, err := modelfile.ReadDocument(strings.NewReader(lp), "m", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		"s bas 3 3 f f 1\ni 1 s 1 4\ni 2 b 3 5\ni 3 l 2 6\nj 1 b 1 0\nj 2 l 0 0\nj 3 b 2 0\ne o f",
		"Optimal - objective value 1\n0 cons0 1 4\n1 c1 3 5\n2 cons2 2 6\n0 x 1 0\n1 ~r_1 0 0\n2 y 2 0",
		"status OPTIMAL\nVARS:\nx = 1\n~r_1 = 0\ny = 2\nPI:\nc1_0 = 4\nc1 = 5\nc3 = 6",
		"Primal solution (name, value):\nx 1\ny 2\nAll other .\nDual solution (name, value):\nC1 4\nc1 5\nC3 6\nAll other .",
		`{"SolutionInfo": {"Status": 2, "ObjVal": 1}, "Vars": [{"VarName": "x", "X": 1}, {"VarName": "y", "X": 2}],
		  "Constrs": [{"ConstrName": "R0", "Pi": 4}, {"ConstrName": "c1", "Pi": 5}, {"ConstrName": "R2", "Pi": 6}]}`,
		"1 0 2\n# duals\n4 5 6",
		"1 2\n# duals\n4 5 6",
	} {
		s, err := (&File{name: "f", text: text}).ParseDocument(d)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		wantValues(t, s.X, "1 2", "0")
		wantValues(t, s.Duals, "4 5 6", "0")
	}
}

func TestAFirstNameWithADelimiterIsNoHeading(t *testing.T) {
	for _, name := range []string{"x[1,2]", "('make', 0)", "a;b", "a|b"} {
		m := &model.Model{Columns: []model.Column{{Name: name}, {Name: "y"}}}
		file, err := Read(strings.NewReader(name+" 3\ny 4\n"), "test", ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if s, err := file.Parse(m); err != nil || s.X[0].String() != "3" || s.X[1].String() != "4" {
			t.Errorf("%s: got %+v, %v", name, s, err)
		}
	}
}

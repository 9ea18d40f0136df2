package vipr_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/vipr"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// knapsack has every kind of step. Its optimum is -2, at x = 2 and y = 0, and z is not an integer.
const knapsack = `% a remark
VER 1.1
VAR 3 x y z
INT 2 0 1
OBJ min 2 0 -1 1 -1
CON 6 5
xl G 0 1 0 1
yl G 0 1 1 1
yu L 6 1 1 2
zl G 0 1 2 1
zu L 1.5 1 2 1
room L 5 3 0 2 1 2 2 1
RTP range -2 -2
SOL 2 poor 1 0 1 best 2 0 2 2 1/2
DER 9
better L -3 OBJ { sol } -1
down L 0 1 1 1 { asm } -1
up G 1 1 1 1 { asm } -1
half L 5/2 2 0 1 1 1 { lin 2 5 1/2 3 -1/2 } -1
cut L 2 2 0 1 1 1 { rnd 1 9 1 } -1
left G -2 OBJ { lin weak { 1 U 1 7 0 } 1 10 -1 } -1
xu L 3/2 1 0 1 { lin weak { 1 L 1 8 1 } 1 5 1/2 } -1
right G 1 0 { lin incomplete 6 10 8 } -1 remark
all G -2 OBJ { uns 11 7 13 8 } -1
`

func complete(ctx context.Context, lp *model.Model) (rational.Vector, error) {
	result, err := uso.Solve(ctx, lp, uso.Options{Prove: certify.Answer})
	if err != nil {
		return rational.Vector{}, err
	}
	if result.Status == certify.Infeasible {
		return result.Farkas(), nil
	}
	return result.Duals, nil
}

func check(ctx context.Context, text string) (*vipr.Claim, error) {
	options := vipr.Options{Complete: complete, LastUses: vipr.LastUses(ctx, strings.NewReader(text))}
	return vipr.Check(ctx, strings.NewReader(text), options)
}

// outcome puts a verdict into words.
func outcome(claim *vipr.Claim, err error) string {
	side := func(b model.Bound) string { return map[bool]string{true: b.Value.String(), false: "none"}[b.Finite] }
	switch _, isRejected := errors.AsType[*vipr.Rejection](err); {
	case isRejected:
		return "rejected: " + err.Error()
	case err != nil:
		return "refused: " + err.Error()
	case claim.Infeasible:
		return "infeasible"
	}
	return "from " + side(claim.Range.Lower) + " to " + side(claim.Range.Upper)
}

// changed replaces texts, which come in pairs.
func changed(t *testing.T, text string, changes ...string) string {
	for k := 0; k < len(changes); k += 2 {
		if !strings.Contains(text, changes[k]) {
			t.Fatalf("there is no %q", changes[k])
		}
		text = strings.Replace(text, changes[k], changes[k+1], 1)
	}
	return text
}

func TestEachRuleOfTheFormat(t *testing.T) {
	const valid = "from -2 to -2"
	for _, c := range [][]string{
		{valid},
		{"from -3 to 7/2", "range -2 -2", "range -3 3.5"},
		{"from none to none", "range -2 -2", "range -inf inf"},
		{"from -2 to none", "range -2 -2", "range -2 inf"},
		{valid, "\n", "\r\n", "room L 5 3 0 2 1 2 2 1", "room\tL 10/2 3 2 1 0 2.0 % one\n 1 4/2"},
		{"passes the claimed bound by 1", "range -2 -2", "range -1 -1"},
		{"misses the claimed objective by 0.5", "range -2 -2", "range -3 -5/2"},
		{"but lists one", "range -2 -2", "infeas"},
		{"lists no solution", "SOL 2 poor 1 0 1 best 2 0 2 2 1/2", "SOL 0"},
		{"better on line 16: it rests on a solution, but the proof lists none", "-2 -2", "-2 inf", "SOL 2 poor 1 0 1 best 2 0 2 2 1/2", "SOL 0"},
		{"best on line 14: it violates room by 0.5", "2 1/2\n", "2 3/2\n"},
		{"it violates zl by 1", "2 1/2\n", "2 -1\n"},
		{"it violates zl by 0.5", "zl G", "zl E"},
		{"the integer variable x has the value 0.5", "poor 1 0 1", "poor 1 0 1/2"},
		{"misses -4 by 1", "better L -3", "better L -4"},
		{"misses -3 by 1", "INT 2 0 1", "INT 1 1"},
		{"the relation <=, and not >=", "better L", "better G"},
		{"the relation <=, and not =", "better L", "better E"},
		{"does not bound the objective", "better L -3 OBJ", "better L -3 2 0 -1 1 -2"},
		{"does not bound the objective", "better L -3 OBJ", "better L -3 2 0 -1 2 -1"},
		{"half on line 19: its reason gives the right-hand side 2.5, which misses 2.4 by 0.1", "half L 5/2", "half L 2.4"},
		{"the coefficient of z is off by 0.25", "3 -1/2", "3 -1/4"},
		{"the coefficient of y is off by -1", "half L 5/2 2 0 1 1 1", "half L 5/2 2 0 1 1 2"},
		{"the weight of zl has the wrong sign", "3 -1/2", "3 1/2"},
		{"the relation <=, and not >=", "half L", "half G"},
		{"the relation <=, and not =", "half L", "half E"},
		{"cut on line 20: its reason gives the right-hand side 2,", "cut L 2", "cut L 1"},
		{"cut on line 20: its reason gives the right-hand side 2.5,", "rnd", "lin"},
		{"need not be a whole number", "cut L 2 2 0 1 1 1 { rnd 1 9 1", "cut L 1 2 0 1/2 1 1/2 { rnd 1 9 1/2"},
		{"need not be a whole number", "cut L 2 2 0 1 1 1 { rnd 1 9 1", "cut L 1 1 2 1 { rnd 1 4 1"},
		{"right-hand side -2, which misses -1", "cut L 2 2 0 1 1 1 { rnd 1 9 1", "cut G -1 OBJ { rnd 1 9 -1"},
		{"right-hand side 0, which misses 1", "cut L 2 2 0 1 1 1 { rnd 1 9 1", "cut G 1 1 0 1 { rnd 1 0 1"},
		{"xu on line 22: its reason gives the right-hand side 1.5,", "xu L 3/2", "xu L 1"},
		{"xu on line 22: its reason gives the right-hand side 2.5,", "1 L 1 8 1", "0"},
		{"xu on line 22: its reason gives the right-hand side 2.5,", "1 L 1 8 1", "1 L 1 7 1"},
		{"xu on line 22: its reason gives the right-hand side 2.5,", "1 L 1 8 1", "1 L 1 9 1"},
		{"xu on line 22: its reason gives the right-hand side 4.5,", "xu L 3/2 1 0 1", "xu L 4 2 0 1 1 2", "xu L 4 2 0 1 1 2", "xu L 4 2 0 1 1 5/3"},
		{"xu on line 22: its reason gives the right-hand side 3,", "xu L 3/2 1 0 1", "xu L 2 2 0 1 2 3/2"},
		{"no bound makes up for that", "xu L 3/2 1 0 1", "xu L 9 1 0 2"},
		{"the coefficient of y is off by 1", "weak { 1 L 1 8 1 } ", ""},
		{"right on line 23: its reason gives the right-hand side 0", "incomplete 6 10 8", "incomplete 10 8"},
		{"put no bound on its left-hand side", "right G 1 0", "right G 1 1 0 -1", "6 10 8", "", "room L", "room G", "poor 1 0 1", "poor 1 0 3", "-2 -2", "-inf inf",
			"half L 5/2 2 0 1 1 1 { lin 2 5 1/2 3 -1/2", "half L 5/2 2 0 1 1 1 { asm", "2 1/2\n", "2 1\n", "better L -3", "better L 0", "weak { 1 L 1 8 1 } 1 5 1/2", "X", "lin X", "asm"},
		{valid, "uns 11 7 13 8", "uns 13 8 11 7"},
		{"no derivation that is free of assumptions", "uns 11 7 13 8", "uns 11 8 13 7"},
		{"no derivation that is free of assumptions", "uns 11 7 13 8", "lin 1 11 1"},
		{"no derivation that is free of assumptions", "all G -2", "all G -3"},
		{"no derivation that is free of assumptions", "all G -2 OBJ { uns 11 7 13 8", "all L -2 OBJ { sol"},
		{"all on line 24: its reason gives the right-hand side -2,", "all G -2", "all G -1"},
		{"all on line 24: its reason gives the right-hand side -2,", "all G -2", "all G -1", "uns 11 7 13 8", "uns 13 8 11 7"},
		{"its left-hand side is not that of left", "all G -2 OBJ", "all G -2 1 0 -1"},
		{"not the two branches", "down L 0", "down L -1"},
		{"not the two branches", "down L 0", "down L 1/2", "up G 1", "up G 3/2"},
		{"not the two branches", "down L 0", "down E 0"},
		{"not the two branches", "up G 1", "up E 1"},
		{"not the two branches", "down L 0 1 1 1", "down L 0 1 0 1"},
		{"not the two branches", "down L 0 1 1 1", "down L 0 1 2 1", "up G 1 1 1 1", "up G 1 1 2 1", "xu L 3/2", "xu L 9"},
		{"constraint 10, which does not come before it", "rnd 1 9", "rnd 1 10"},
		{"refused: line 2: expected 1.0 or 1.1", "VER 1.1", "VER 2.0"},
		{"refused: line 4: there is no variable 3", "INT 2 0 1", "INT 2 0 3"},
		{"refused: line 5: variable 0 is listed twice", "0 -1 1 -1", "0 -1 0 -1"},
		{`refused: line 12: "5/0"`, "room L 5", "room L 5/0"},
		{`refused: line 13: "inf"`, "range -2", "range inf"},
		{`refused: line 17: "O"`, "down L 0", "down L O"},
		{`refused: line 19: "1/x"`, "5 1/2 3", "5 1/x 3"},
		{"refused: line 20: expected a count or an index", "rnd 1 9", "rnd 1 -9"},
		{"refused: line 20: expected a count or an index", "rnd 1 9", "rnd incomplete 9"},
		{"refused: line 20: expected a count or an index", "rnd 1 9", "rnd weak { 0 } 1 9"},
		{"refused: line 24: the file ends too early", "DER 9", "DER 999999999"},
		{`refused: line 24: "all" follows the last`, "DER 9", "DER 8"},
		{"characters, which is the limit", "down L 0", "down L " + strings.Repeat("7", vipr.MaxDigits+1)},
		{valid, "5 1/2 3", "5 -1/-2 3", "half L 5/2", "half L 25000000000000000000000/10000000000000000000000"},
	} {
		if got := outcome(check(t.Context(), changed(t, knapsack, c[1:]...))); !strings.Contains(got, c[0]) {
			t.Errorf("%.200q: got %.200s", c, got)
		}
	}
}

func TestSmallProofs(t *testing.T) {
	const head = "VER 1.0 VAR 1 x INT 1 0 OBJ max 1 0 1 "
	for text, want := range map[string]string{
		"CON 1 0 a L 3 OBJ RTP range 3 3 SOL 1 s 1 0 3 DER 0":                                   "from 3 to 3",
		"CON 1 0 a L 4 OBJ RTP range 3 3 SOL 1 s 1 0 3 DER 0":                                   "rejected",
		"CON 1 0 a L 3 1 0 1/2 RTP range 3 3 SOL 1 s 1 0 3 DER 0":                               "rejected",
		"CON 1 0 a L 3 OBJ RTP range -inf 2 SOL 1 s 1 0 3 DER 0":                                "rejected",
		"CON 1 0 a L 3 OBJ RTP range 3 inf SOL 2 s 1 0 3 t 0 DER 1 b G 4 OBJ { sol } -1":        "from 3 to none",
		"CON 1 0 a L 3 OBJ RTP infeas SOL 0 DER 0":                                              "rejected",
		"CON 1 0 a L -3 OBJ RTP infeas SOL 0 DER 0":                                             "rejected",
		"CON 3 0 a L 0 0 b G -1 0 c L 1 0 RTP infeas SOL 0 DER 0":                               "rejected",
		"CON 1 0 a E 1 1 0 0 RTP infeas SOL 0 DER 0":                                            "infeasible",
		"CON 1 0 a L -1 0 RTP range -inf -9 SOL 0 DER 0":                                        "from none to -9",
		"CON 1 0 a L -1 0 RTP infeas SOL 0 DER 1 b G 5 OBJ { lin 1 0 1 } -1":                    "infeasible",
		"CON 1 0 a E 1 1 0 2 RTP infeas SOL 0 DER 1 b E 0 OBJ { rnd 1 0 1/2 } -1":               "rejected: b",
		"CON 1 0 a E 1 1 0 2 RTP infeas SOL 0 DER 1 b E 1/2 OBJ { lin weak { 0 } 0 } -1":        "rejected: b",
		"CON 1 0 a E 1 1 0 2 RTP range -inf 0 SOL 0 DER 1 b L 0 OBJ { lin weak { 0 } 0 } 0":     "from none to 0",
		"CON 0 0 RTP range -inf 1 SOL 0 DER 1 b L 1 OBJ { lin weak { 0 } 0 } -1":                "no bound makes up",
		"CON 2 0 a G 2 OBJ b L 1 OBJ RTP infeas SOL 0 DER 1 c G 9 0 { lin weak { 0 } 1 0 1 } 0": "infeasible",
		"CON 2 0 a G 1 OBJ b L 1 OBJ RTP infeas SOL 0 DER 1 c G 9 0 { lin weak { 0 } 1 0 1 } 0": "rejected: c",
	} {
		if got := outcome(check(t.Context(), head+text)); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestWithoutAFirstReadingTheProofSaysWhatToFree(t *testing.T) {
	for last, want := range map[string]string{"10": "from -2", "9": "after the last use", "0": "after the last use"} {
		text := changed(t, knapsack, "3 -1/2 } -1", "3 -1/2 } "+last)
		if got := outcome(vipr.Check(t.Context(), strings.NewReader(text), vipr.Options{Complete: complete})); !strings.Contains(got, want) {
			t.Errorf("%s: got %s", last, got)
		}
	}
}

func TestLongAndDeepProofs(t *testing.T) {
	chain := func(steps int, step func(k int) string) string {
		text := fmt.Sprintf("VER 1.0 VAR 1 x INT 0 OBJ min 0 CON 1 0 a G 0 1 0 1 RTP range -inf inf SOL 0 DER %d\n", steps)
		lines := []string{text}
		for k := 1; k <= steps; k++ {
			lines = append(lines, fmt.Sprintf("c%d %s -1\n", k, step(k)))
		}
		return strings.Join(lines, "")
	}
	faulty := chain(1000, func(k int) string { return fmt.Sprintf("G %d 1 0 1 { lin 1 0 1 }", k/300) })
	if got := outcome(check(t.Context(), faulty)); !strings.HasPrefix(got, "rejected: c300 on line 301") {
		t.Error(got)
	}
	if testing.Short() {
		return
	}
	deep := chain(2*vipr.MaxAssumptions+2, func(k int) string {
		return map[int]string{1: "G 0 0 { asm }", 0: fmt.Sprintf("G 0 0 { lin 2 %d 0 %d 0 }", k-2, k-1)}[k%2]
	})
	if got := outcome(check(t.Context(), deep)); !strings.Contains(got, "assumptions, which is the limit") {
		t.Error(got)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := check(stopped, knapsack); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

const knapsackModel = `Maximize
 obj: 3 b + 3 a + 10
Subject To
 cap: - 4 a - 4 b - 2 c >= -10
Bounds
 b <= 3.5
 c <= 1.5
General
 a b
End`

func TestWhetherTheProofIsAboutTheModel(t *testing.T) {
	for _, c := range []struct {
		want         string
		model, proof []string
	}{
		{want: "from 16 to 16"},
		{"from 13 to 19", nil, []string{"range -2 -2", "range -3 -1"}},
		{"from none to 16", nil, []string{"range -2 -2", "range -2 inf"}},
		{"from -6 to none", []string{"Maximize", "Minimize", "3 b + 3 a + 10", "- 3 b - 3 a"}, []string{"range -2 -2", "range -2 inf"}},
		{"from 16 to 16", []string{"Bounds", " loose: a + b + 0.5 c <= 9\n none: 0 a >= -1\nBounds"}, nil},
		{"lacks a side of the model's row none", []string{"Bounds", " none: 0 a >= 1\nBounds"}, nil},
		{"lacks a side of the model's row more", []string{"Bounds", " more: a - b <= 9\nBounds"}, nil},
		{"lacks a side of the model's row cap", []string{">= -10", "= -10"}, nil},
		{"lacks a side of the model's row cap: the coefficients of its constraint room differ by up to 5e-10",
			[]string{"2 c", "2.000000001 c"}, nil},
		{"rejected", []string{">= -10", ">= -12"}, nil},
		{"rejected", []string{">= -10", ">= -9"}, nil},
		{"rejected", []string{">= -10", "<= -10"}, nil},
		{"rejected", []string{"2 c", "3 c"}, nil},
		{"rejected", []string{" c <= 1.5\n", ""}, nil},
		{"rejected", []string{"c <= 1.5", "c <= 1.6"}, nil},
		{"rejected", []string{"b <= 3.5", "b <= 4"}, nil},
		{"rejected", []string{" a b\n", " b\n"}, nil},
		{"rejected", []string{"3 a", "4 a"}, nil},
		{"rejected", []string{"3 b + 3 a", "0 b + 0 a"}, nil},
		{"rejected", []string{"Maximize", "Minimize"}, nil},
		{"no variable for the column", []string{"+ 10", "+ 0 d"}, nil},
		{"quadratic", []string{"+ 10", "+ [ - c ^ 2 ] / 2"}, nil},
	} {
		claim, err := check(t.Context(), changed(t, knapsack, c.proof...))
		if err != nil {
			t.Fatal(err)
		}
		for _, names := range []*strings.Replacer{strings.NewReplacer(), strings.NewReplacer(" a", " x", " b", " y", " c ", " z ")} {
			if strings.HasPrefix(c.want, "lacks") && names.Replace(" a") == " a" {
				continue
			}
			if got := outcome(claimFor(t, claim, names.Replace(changed(t, knapsackModel, c.model...)))); !strings.Contains(got, c.want) {
				t.Errorf("%q: got %s", c, got)
			}
		}
	}
}

func claimFor(t *testing.T, claim *vipr.Claim, lp string) (*vipr.Claim, error) {
	d, err := modelfile.ReadDocument(strings.NewReader(lp), "test.lp", modelfile.Options{KeepIntegers: true})
	if err != nil {
		t.Fatal(err)
	}
	return claim.For(t.Context(), d.Model, d.Integers)
}

func TestTwoVariablesAreNotOneColumn(t *testing.T) {
	claim, err := check(t.Context(), "VER 1.0 VAR 2 x x INT 0 OBJ min 0 CON 2 0 a G 1 1 0 1 b L 0 1 1 1 RTP range 0 0 SOL 1 s 1 0 1 DER 0")
	if err != nil {
		t.Fatal(err)
	}
	if got := outcome(claimFor(t, claim, "Minimize\n 0 x\nSubject To\n a: x >= 1\n b: x <= 0\nBounds\n x free\nEnd")); !strings.Contains(got, "two variables") {
		t.Error(got)
	}
}

func TestAVariableOfTheProofAloneMustBeAConstant(t *testing.T) {
	for constraints, want := range map[string]string{
		"2 0 b E 2 1 1 1":                   "from none to -3",
		"3 0 b G 2 1 1 1 c L 3 1 1 1":       "rejected",
		"2 0 b G 0 1 1 1":                   "rejected",
		"3 0 b L 0 1 1 1 c L 1 1 1 1":       "rejected",
		"3 0 b E 2 1 1 1 c L 9 2 0 1 1 1":   "rejected",
		"3 0 b E 2 1 1 1 c L 2 1 0 1 %more": "rejected",
	} {
		text := "VER 1.0 VAR 2 x k INT 0 OBJ min 2 0 1 1 5 CON " + constraints + "\na G -3 1 0 1 RTP range -inf 7 SOL 1 s 2 0 -3 1 2 DER 0"
		if strings.Contains(constraints, "b L 0") {
			text = changed(t, text, "2 0 -3 1 2 DER", "1 0 -3 DER")
		}
		claim, err := check(t.Context(), text)
		if err != nil {
			t.Fatal(err)
		}
		if got := outcome(claimFor(t, claim, "Minimize\n x\nSubject To\n r: x >= -3\nBounds\n x free\nEnd")); !strings.Contains(got, want) {
			t.Errorf("%s: got %s", constraints, got)
		}
	}
}

// No alteration may be accepted with a claim that trying all points of the altered problem refutes.
func TestAlterationsProveNothingFalse(t *testing.T) {
	draw, words := rand.New(rand.NewPCG(1, 2)), strings.Split(strings.Replace(knapsack, "% a remark", "", 1), " ")
	replacements := strings.Fields("0 1 -1 2 -2 3 -3 1/2 5 6 7 8 9 10 L G E lin rnd asm sol")
	accepted := 0
	for range 2000 {
		altered := append([]string{}, words...)
		for range 1 + draw.IntN(2) {
			altered[draw.IntN(len(altered))] = replacements[draw.IntN(len(replacements))]
		}
		text := strings.Join(altered, " ")
		claim, err := check(t.Context(), text)
		if err != nil {
			continue
		}
		accepted++
		for point := range 7 * 7 * 4 {
			// A proof with no derivations shows whether a point is feasible, and better than claimed.
			head, _, _ := strings.Cut(text, "RTP")
			better := claim.Range.Lower.Value.Sub(rational.New(1, 100))
			probe := fmt.Sprintf("%sRTP range -inf %s SOL 1 s 3 0 %d 1 %d 2 %d/2 DER 0", head, better, point%7-1, point/7%7-1, point/49)
			if _, err := vipr.Check(t.Context(), strings.NewReader(probe), vipr.Options{}); err == nil {
				t.Fatalf("accepted, but refuted by %s:\n%s", probe, text)
			}
		}
		if testing.Short() && accepted == 5 {
			return
		}
	}
	if accepted < 20 {
		t.Errorf("only %d were accepted", accepted)
	}
}

func FuzzCheck(f *testing.F) {
	f.Add(knapsack)
	f.Fuzz(func(t *testing.T, text string) {
		if claim, err := check(t.Context(), text); (claim == nil) == (err == nil) {
			t.Errorf("got %v and %v", claim, err)
		}
	})
}

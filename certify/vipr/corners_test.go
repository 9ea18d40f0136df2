package vipr_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/uso-exact/uso/certify/vipr"
)

func TestCornersOfTheRules(t *testing.T) {
	const head = "VER 1.1 VAR 2 x y INT 1 0 OBJ min 1 0 2 "
	for text, want := range map[string]string{
		"CON 1 0 a G 4 1 0 1 RTP range 4 inf SOL 0 DER 0":                                               "rejected",
		"CON 1 0 a G 4 1 0 3 RTP range 4 inf SOL 0 DER 0":                                               "rejected",
		"CON 3 0 a L 9 0 b E 0 0 c G 0 0 RTP infeas SOL 0 DER 1 d G 1 0 { lin 3 0 1 1 1 2 1 } -1":       "wrong sign",
		"CON 1 0 a G 4 1 0 -1 RTP infeas SOL 0 DER 1 b G 1 0 { lin 1 0 1 } -1":                          "rejected: b",
		"CON 1 0 a L 5 0 RTP infeas SOL 0 DER 1 b G 1 0 { lin 1 0 1 } -1":                               "rejected: b",
		"CON 1 0 a G 4 2 0 1 1 1 RTP range 8 inf SOL 0 DER 1 b G 8 OBJ { lin weak { 1 L 0 0 4 } 0 } -1": "rejected: b",
		"CON 1 0 a G 4 3 0 1 1 1 0 1 RTP infeas SOL 0 DER 0":                                            "listed twice",
		"CON 1 0 a G 4 1 0 ? RTP infeas SOL 0 DER 0":                                                    "refused",
		"CON 0 0 RTP range -inf inf SOL 0 DER 1 b G 1 0 { asm -1":                                       "expected }",
		"CON 0 0 RTP range -inf inf SOL 0 DER 1 b G 0 0 { lin 0 -1":                                     "expected }",
		"CON 0 0 RTP range -inf inf SOL 0 DER 1 b G 0 0 { uns 0 0 0 0 -1":                               "expected }",
		"CON 0 0 RTP range -inf inf SOL 0 DER 1 b G 0 0 { lin 0 } } -1":                                 "from none",
		"CON 1073741824 0": "below 2^30",
		// The tightest bound counts, wherever it comes from.
		"CON 3 0 a G 1 1 0 1 b G 3 1 0 1 c G 2 1 0 1 RTP range 6 inf SOL 0 DER 1 d G 6 OBJ { lin weak { 1 L 0 2 2 } 0 } -1":      "from 6",
		"CON 3 0 a L 3 1 1 1 b L 1 1 1 1 c L 2 1 1 1 RTP range -inf inf SOL 0 DER 1 d L 1 1 1 1 { lin weak { 1 U 1 2 2 } 0 } -1": "from none",
		"CON 1 0 a G 3 1 0 2 RTP range 4 inf SOL 0 DER 1 d G 4 OBJ { lin weak { 0 } 0 } -1":                                      "from 4",
		"CON 2 0 a G 3 2 0 1 1 1 b L 0 1 1 1 RTP range 6 inf SOL 0 DER 2 c G 3 1 0 1 { lin 2 0 1 1 -1 } -1\n" +
			"d G 6 OBJ { lin weak { 0 } 0 } -1": "from 6",
	} {
		if got := outcome(check(t.Context(), head+text)); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	failing := io.MultiReader(strings.NewReader(knapsack), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, err := vipr.Check(t.Context(), failing, vipr.Options{Complete: complete}); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Error(err)
	}
}

// A bound that rests on one assumption too many is no conclusion, in whatever order they come.
func TestNoAssumptionIsLost(t *testing.T) {
	for _, order := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		down, up, stray := order[0], order[1], order[2]
		for _, sum := range []string{"2 %d 0 %d 1", "2 %[2]d 1 %[1]d 0"} {
			var assumed [3]string
			assumed[down], assumed[up], assumed[stray] = "a L 0 1 0 1", "b G 1 1 0 1", "c G 1 1 1 1"
			text := "VER 1.0 VAR 2 x y INT 1 0 OBJ min 1 1 1 CON 0 0 RTP range 1 inf SOL 0 DER 6\n" +
				strings.Join(assumed[:], " { asm } -1\n") + " { asm } -1\n" +
				"d G 1 OBJ { lin " + fmt.Sprintf(sum, down, stray) + " } -1\n" +
				"e G 1 OBJ { lin " + fmt.Sprintf(sum, up, stray) + " } -1\n" +
				fmt.Sprintf("f G 1 OBJ { uns 3 %d 4 %d } -1", down, up)
			if got := outcome(check(t.Context(), text)); !strings.Contains(got, "free of assumptions") {
				t.Errorf("%s: got %s", text, got)
			}
		}
	}
}

func TestCornersOfTheComparison(t *testing.T) {
	const free = "Minimize\n 0 x\nSubject To\n r: 0 x >= 0\nBounds\n x free\nEnd"
	for _, c := range [][3]string{
		{"VAR 1 x INT 0 OBJ min 0 CON 1 0 a E 1 1 0 1", free, "rejected"},
		{"VAR 2 x k INT 0 OBJ min 0 CON 1 0 a E -1 1 1 1", free, "from none"},
		{"VAR 2 x k INT 0 OBJ min 0 CON 2 0 a G 1 1 1 1 b L -1 1 1 1", free, "rejected"},
		{"VAR 3 x k l INT 0 OBJ min 0 CON 1 0 a E 1 1 1 1", free, "rejected"},
		{"VAR 1 x INT 0 OBJ min 1 0 1 CON 0 0", strings.Replace(free, "0 x", "- x", 1), "rejected"},
		{"VAR 1 x INT 0 OBJ max 1 0 1 CON 0 0", strings.Replace(free, "0 x", "x", 1), "rejected"},
		{"VAR 1 x INT 0 OBJ min 0 CON 0 0", strings.Replace(free, "0 x", "x", 1), "not in proportion"},
		{"VAR 1 x INT 0 OBJ min 0 CON 2 0 a G 1 1 0 1 b G 2 1 0 1", strings.Replace(free, "x free", "x >= 1", 1), "rejected"},
		{"VAR 1 x INT 0 OBJ min 0 CON 2 0 a G 2 1 0 1 b G 1 1 0 1", strings.Replace(free, "x free", "x >= 1", 1), "rejected"},
	} {
		claim, err := check(t.Context(), "VER 1.0 "+c[0]+" RTP range -inf inf SOL 0 DER 0")
		if err != nil {
			t.Fatal(err)
		}
		if got := outcome(claimFor(t, claim, c[1])); !strings.Contains(got, c[2]) {
			t.Errorf("%q: got %s", c, got)
		}
	}
}

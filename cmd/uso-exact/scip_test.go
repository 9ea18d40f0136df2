package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The manual's settings, and the advice on exponents, give a proof of the user's own model.
func TestFollowingTheAdviceOnSCIP(t *testing.T) {
	if _, err := exec.LookPath("scip"); err != nil {
		t.Skip("scip is not installed")
	}
	const lp = "Maximize\n obj: 10 x + 8 y + 6 z + 0.5 w + 7\nSubject To\n a: 2 x + 3 y + z + WEIGHT w <= 5\n" +
		" b: 4 x + y + 2 z <= 11\n c: 3 x + 4 y + 2 z >= 1\n d: x - y <= 1.5\nBounds\n w <= 2\n z <= 2\nGeneral\n x y z\nEnd\n"
	verdictOn := func(weight, settings string) string {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, "m.lp"), []byte(strings.Replace(lp, "WEIGHT", weight, 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		solve := exec.CommandContext(t.Context(), "scip", "-c", "set exact enable TRUE "+settings,
			"-c", "set certificate filename p.vipr read m.lp optimize quit")
		verify := exec.CommandContext(t.Context(), "uso-exact", "verify", "m.lp", "p.vipr")
		solve.Dir, verify.Dir = folder, folder
		if log, err := solve.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, log)
		}
		verdict, _ := verify.CombinedOutput()
		return string(verdict)
	}
	_, advice, isRejected := strings.Cut(verdictOn("0.000833", ""), "before read:\n")
	settings, _, _ := strings.Cut(advice, "\n")
	if !isRejected {
		t.Fatal("SCIP's presolved problem passes for the model")
	}
	if verdict := verdictOn("8.33E-4", settings); !strings.Contains(verdict, "row a: the coefficients") {
		t.Error(verdict)
	}
	if verdict := verdictOn("0.000833", settings); !strings.Contains(verdict, "accepted") {
		t.Error(verdict)
	}
}

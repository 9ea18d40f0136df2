package seesaw_test

import (
	"flag"
	"os"
	"testing"

	"github.com/uso-exact/uso/seesaw"
)

var update = flag.Bool("update", false, "rewrite table.txt")

func TestTableIsWhatTheSearchDerives(t *testing.T) {
	derived, found := derive(seesaw.FourCubeEvaluations)
	if !found {
		t.Fatal("the search found no strategy")
	}
	if *update {
		if err := os.WriteFile("table.txt", []byte(derived), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if derived != seesaw.FourCubeTable {
		t.Error("table.txt differs from the derived strategy; run go generate")
	}
}

func TestSixEvaluationsAreTooFew(t *testing.T) {
	if _, found := derive(seesaw.FourCubeEvaluations - 1); found {
		t.Error("the search claims a strategy with six evaluations")
	}
}

package testutil

import (
	"os"
	"testing"
)

func TestAllCasesAreComplete(t *testing.T) {
	cases := Cases(t)
	if len(cases) != 309 {
		t.Errorf("got %d cases, want 309", len(cases))
	}
	for _, c := range cases {
		if c.Name == "" || c.MPS == "" || len(c.Certificate) == 0 {
			t.Errorf("case %q lacks a name, a model or a certificate", c.Name)
		}
	}
	if got := len(NamedCase(t, "fifth-coefficient").OutmapCut1); got != 8 {
		t.Errorf("the cut outmap of a 3-cube has %d entries", got)
	}
}

func TestCorpusPathsExist(t *testing.T) {
	for _, m := range Corpus(t) {
		if _, err := os.Stat(m.Path); err != nil || m.Rows < 0 {
			t.Errorf("%s: %d rows, %v", m.Name, m.Rows, err)
		}
	}
}

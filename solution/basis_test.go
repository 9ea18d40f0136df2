package solution

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func parseBasisText(text string, m *model.Model, unnamedRows []int, warn func(string)) (*uso.Basis, error) {
	return (&File{"b", text, ReadOptions{Warn: warn}}).parseBasis(&modelfile.Document{Model: m, UnnamedRows: unnamedRows})
}

func basisSample() *model.Model {
	return &model.Model{
		Columns: []model.Column{{Name: "x"}, {Name: "x 1"}, {Name: "a_rather_long_name"}, {Name: "z"}},
		Rows:    []model.Row{{Name: "r", Bounds: model.Between(rational.Int(0), rational.Int(1))}, {Name: "the  row"}},
	}
}

// statesOf spells a basis as one letter for each column and then each row.
func statesOf(b *uso.Basis) string {
	var text strings.Builder
	for _, e := range append(b.Columns[:len(b.Columns):len(b.Columns)], b.Rows...) {
		text.WriteByte("BLU"[e.State])
	}
	return text.String()
}

const written = "NAME          BASIS\n XU x         r\n XL x 1       the row\n UL a_rather_long_name  _dummy_\n BS z         _dummy_\nENDATA\n"

func TestBasisFiles(t *testing.T) {
	const ignored = " b:2: a name is not in the model, and is ignored (lines with one: 2)"
	const highs = "HiGHS_basis_file v2\nValid\n# Columns 4\n"
	for _, c := range [][2]string{
		{written, "BBUBUL"},
		{"NAME\nENDATA\n", "LLLLBB"},
		{"* a comment\nname m VALUES\n\n xl\tz r 2.5\n UL x _dummy_ 0.0\n LL x 1\nendata\nanything", "ULLBLB"},
		{"NAME\n XU gone r\n XL z lost\nENDATA", "LLLBUB" + ignored},
		{"NAME  soplex.bas\n XU z              C2\nENDATA\n", "LLLBBU"},
		{highs + "x 0\nx 1 1\nc2 3\nz 2\n# Rows 2\nr 2\nr1 1\n", "LBLUUB"},
		{"HiGHS v1\nValid\n# Columns 4\n2 1 0 1 \n# Rows 2\n0 1\n", "UBLBLB"},
		{highs + "x 2\n", "b:4: the basis is cut short"},
		{highs + "x 7\n", `b:4: expected a status from 0 to 4, not "7"`},
		{"NAME\n XL x\nENDATA", "b:2: expected the names of a column and a row"},
		{"NAME\n UL\nENDATA", "b:2: expected the name of a column"},
		{"NAME\n UL x\n UP x\nENDATA", `b:3: expected XL, XU, LL, UL, BS or ENDATA, not "UP"`},
		{"NAME\n UL x\n", "b:2: the basis ends without ENDATA"},
	} {
		text, want := c[0], c[1]
		var warnings string
		b, err := parseBasisText(text, basisSample(), []int{1}, func(warning string) { warnings += " " + warning })
		got := fmt.Sprint(err)
		if err == nil {
			got = statesOf(b) + warnings
		}
		if got != want || !isBasis(text) {
			t.Errorf("%q: got %s, want %s; recognised: %t", text, got, want, isBasis(text))
		}
	}
}

func TestOtherFilesAreNotRecognised(t *testing.T) {
	for _, text := range []string{"", "NAME m\nROWS\n N cost\n", "name value\nx 1\n", "x 1\nUL 2\n"} {
		if isBasis(text) {
			t.Errorf("%q is taken for a basis", text)
		}
	}
}

func TestWriteGivesBackWhatWasRead(t *testing.T) {
	b, err := parseBasisText(written, basisSample(), nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := WriteMPSBasis(&text, basisSample(), b); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(written, text.String()); diff != "" {
		t.Error(diff)
	}
}

func TestControlCharactersAreEscapedAndReadBack(t *testing.T) {
	m := &model.Model{Columns: []model.Column{{Name: "a\x1b[2J"}}}
	var text strings.Builder
	if err := WriteMPSBasis(&text, m, &uso.Basis{Columns: []uso.BasisEntry{{Name: "a\x1b[2J", State: uso.AtUpper}}}); err != nil {
		t.Fatal(err)
	}
	b, err := parseBasisText(text.String(), m, nil, nil)
	if err != nil || statesOf(b) != "U" || strings.Contains(text.String(), "\x1b") {
		t.Errorf("%q gives %v, %v", &text, b, err)
	}
}

func FuzzBasisParse(f *testing.F) {
	f.Add("HiGHS_basis_file v2\nValid\n# Columns 1\nz 1\n# Rows 1\nr 2\n")
	f.Add(written)
	f.Add("NAME m VALUES\n XL z r 2.5\n UL x _dummy_ 0.0\nENDATA")
	f.Fuzz(func(t *testing.T, text string) {
		isBasis(text)
		b, err := parseBasisText(text, basisSample(), []int{1}, func(string) {})
		if err != nil {
			return
		}
		var again strings.Builder
		if err := WriteMPSBasis(&again, basisSample(), b); err != nil {
			t.Fatal(err)
		}
		reread, err := parseBasisText(again.String(), basisSample(), []int{1}, func(warning string) { t.Error(warning) })
		if err != nil || !cmp.Equal(reread.Columns, b.Columns) {
			t.Errorf("%v: the columns did not survive\n%s", err, &again)
		}
	})
}

package modelfile_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

var wholeCorpus = flag.Bool("whole-corpus", false, "also test the benchmark models with over 5,000 rows, columns and non-zeros")

func forCorpus(t *testing.T, test func(*testing.T, *model.Model)) {
	for _, c := range testutil.Corpus(t) {
		if c.Rows+c.Columns+c.Nonzeros > 5000 && !*wholeCorpus {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			m, err := modelfile.ReadFile(c.Path, modelfile.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if len(m.Rows) != c.Rows || len(m.Columns) != c.Columns || nonzeros(m) != c.Nonzeros {
				t.Fatalf("%d rows, %d columns and %d non-zeros", len(m.Rows), len(m.Columns), nonzeros(m))
			}
			test(t, m)
		})
	}
}

func nonzeros(m *model.Model) (count int) {
	for _, column := range m.Columns {
		count += len(column.Entries)
	}
	return count
}

func TestRoundTripOfCorpus(t *testing.T) {
	forCorpus(t, func(t *testing.T, m *model.Model) {
		for _, format := range formats {
			checkRoundTrip(t, m, format)
		}
	})
}

// glpsol reads our file and writes what it understood, which must be our model.
func TestGlpsolReadsOurFiles(t *testing.T) {
	if _, err := exec.LookPath("glpsol"); err != nil {
		t.Skip("glpsol is not installed")
	}
	test := func(t *testing.T, m *model.Model) {
		if !m.IsLinear() {
			return
		}
		for format, options := range map[modelfile.Format][2]string{modelfile.MPS: {"--freemps", "--wfreemps"}, modelfile.LP: {"--lp", "--wlp"}} {
			text, _ := mustWrite(t, m, format)
			ours, theirs := filepath.Join(t.TempDir(), "ours"), filepath.Join(t.TempDir(), "theirs")
			if err := os.WriteFile(ours, []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
			if log, err := exec.Command("glpsol", "--check", options[0], ours, options[1], theirs).CombinedOutput(); err != nil {
				t.Fatalf("%s: %v\n%s", format, err, log)
			}
			back, err := modelfile.ReadFile(theirs, modelfile.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got, want := rounded(back), rounded(mustRead(t, text)); got != want {
				t.Errorf("%s: glpsol read another model\n got %.500s\nwant %.500s", format, got, want)
			}
		}
	}
	t.Run("plan", func(t *testing.T) { test(t, mustRead(t, sample(t, "plan.mps"))) })
	t.Run("corpus", func(t *testing.T) { forCorpus(t, test) })
}

// rounded spells an LP in single precision, since glpsol does not write every digit.
func rounded(m *model.Model) string {
	var text strings.Builder
	side := func(b model.Bound) string { return fmt.Sprint(b.Finite, float32(b.Value.Float64())) }
	fmt.Fprintln(&text, m.Maximize, float32(m.Constant.Float64()))
	for _, row := range m.Rows {
		fmt.Fprintln(&text, row.Name, side(row.Lower), side(row.Upper))
	}
	for _, c := range sortedByName(m).Columns {
		fmt.Fprintln(&text, c.Name, float32(c.Cost.Float64()), side(c.Lower), side(c.Upper))
		slices.SortFunc(c.Entries, func(a, b model.Entry) int { return a.Row - b.Row })
		for _, e := range c.Entries {
			fmt.Fprintln(&text, e.Row, float32(e.Value.Float64()))
		}
	}
	return text.String()
}

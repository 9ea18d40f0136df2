package modelfile

import (
	"cmp"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

// A Document is a model with what else its file says.
type Document struct {
	Model *model.Model

	// Stated is the model as other solvers see it: with the stand-in columns
	// ~r_N and ~constant in their places, which Model has absorbed into row
	// ranges and the objective's constant. The two have the same rows in the
	// same order. Without stand-ins, Stated is Model itself.
	Stated *model.Model

	// Integers lists the integer columns of Model, under [Options.KeepIntegers].
	Integers []int

	// UnnamedRows lists the rows that the file leaves without a name, for
	// which each solver invents its own.
	UnnamedRows []int

	// RepeatedRows maps each name that an LP file gives to several rows to
	// those rows, in order. All but the first have a suffix in Model.
	RepeatedRows map[string][]int

	// SplitColumns names an MPS column once for each time that its lines resume
	// after those of another.
	SplitColumns []string

	// ReadAsInfinite lists the numbers that were taken to stand for infinity.
	ReadAsInfinite []LargeNumber

	// Averaged lists the changes that [Options.Symmetrize] made.
	Averaged []Asymmetry

	// Departures says where [Options.Dialect] or [Options.Solver] departed from
	// the default reading, as "name:line: how". It is empty if neither mattered.
	Departures []string

	// Rivals lists other readings that may have another answer. Reading refuses
	// most files on which dialects disagree, but lets several sets of bounds and
	// a bound of 1e20 pass, since they are common and seldom matter. Package
	// analysis can confirm that they do not.
	Rivals []Rival
}

// IsInDoubt reports whether d has rivals.
func (d *Document) IsInDoubt() bool { return len(d.Rivals) > 0 }

// A Rival is the model that another dialect sees in the same file.
type Rival struct {
	Dialect Dialect
	Doubt   string // where and why it differs
	Read    func() (*model.Model, error)
}

// A LargeNumber is a bound, right-hand side or range as its file spells it.
type LargeNumber struct {
	Line int    `json:"line"`
	Text string `json:"number"`
}

// An Asymmetry is an entry of Q that differs from its mirror image, which is 0 if the file lacks it.
type Asymmetry struct {
	First, Second string          // the columns
	Value, Mirror rational.Number // Q[First][Second] and Q[Second][First], as the file has them
}

func newDocument(file *syntax.Source) *Document {
	m := file.Model
	d := &Document{
		Model: m, Stated: cmp.Or(file.Stated, m), Departures: file.Departures(),
		UnnamedRows: file.UnnamedRows, RepeatedRows: file.RepeatedRows, SplitColumns: file.SplitColumns,
	}
	for _, averaged := range file.Averaged {
		d.Averaged = append(d.Averaged, Asymmetry(averaged))
	}
	for _, large := range file.ReadAsInfinite {
		d.ReadAsInfinite = append(d.ReadAsInfinite, LargeNumber(large))
	}
	for j := 0; j < len(m.Columns) && len(file.Integers) > 0; j++ {
		if file.Integers[m.Columns[j].Name] {
			d.Integers = append(d.Integers, j)
		}
	}
	return d
}

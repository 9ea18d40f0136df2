package campaign

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/model/modelfile"
)

// Settings are all that decides the outcome of a case.
type Settings struct {
	Solver    string   `json:"solver"`
	Command   string   `json:"command,omitempty"`
	Tolerance string   `json:"tolerance"`
	Timeout   string   `json:"timeout"`
	Generator int      `json:"generator"` // its version
	Seed      uint64   `json:"seed,string"`
	Families  []string `json:"families"`
	Rows      int      `json:"rows,omitempty"`
	Columns   int      `json:"columns,omitempty"`
	Mutated   string   `json:"mutated_sha256,omitempty"`
}

func settingsOf(generator *generate.Generator, t Tester) (Settings, error) {
	models := generator.Options()
	settings := Settings{
		Solver: t.Target.Name, Command: t.Target.Command, Tolerance: t.Tolerance.String(), Timeout: t.Timeout.String(),
		Generator: generate.Version, Seed: models.Seed, Families: models.Families, Rows: models.Rows, Columns: models.Columns,
	}
	if models.Base == nil {
		return settings, nil
	}
	mps, err := target.ModelText(models.Base, modelfile.MPS)
	settings.Mutated = digest(mps)
	return settings, err
}

// difference names a setting in which s and other differ, or returns "".
func (s Settings) difference(other Settings) string {
	for _, field := range [][3]string{
		{"solver", s.Solver, other.Solver},
		{"command", s.Command, other.Command},
		{"tolerance", s.Tolerance, other.Tolerance},
		{"timeout", s.Timeout, other.Timeout},
		{"generator version", strconv.Itoa(s.Generator), strconv.Itoa(other.Generator)},
		{"seed", strconv.FormatUint(s.Seed, 10), strconv.FormatUint(other.Seed, 10)},
		{"families", strings.Join(s.Families, ","), strings.Join(other.Families, ",")},
		{"size", fmt.Sprint(s.Rows, "x", s.Columns), fmt.Sprint(other.Rows, "x", other.Columns)},
		{"mutated model", s.Mutated, other.Mutated},
	} {
		if field[1] != field[2] {
			return fmt.Sprintf("the %s %q, not %q", field[0], field[1], field[2])
		}
	}
	return ""
}

// A Shard is the cases whose index leaves the remainder Part when divided by Of.
type Shard struct {
	Part uint64 `json:"part"`
	Of   uint64 `json:"of"`
}

var wholeCampaign = Shard{Of: 1}

// ParseShard reads "i/N". Since N/N is 0/N, i may count from 0 or from 1.
func ParseShard(text string) (Shard, error) {
	left, right, _ := strings.Cut(text, "/")
	part, partErr := strconv.ParseUint(left, 10, 32)
	of, ofErr := strconv.ParseUint(right, 10, 32)
	if partErr != nil || ofErr != nil || of == 0 || part > of {
		return Shard{}, fmt.Errorf("the shard %.40q is not i/N with i from 1 to N", text)
	}
	return Shard{part % of, of}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", cmp.Or(s.Part, s.Of), s.Of) }

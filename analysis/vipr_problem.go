package analysis

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

const viprDerivedName = "conclusion"

// writeProblem writes the sections up to CON, and numbers the constraints.
func (f *viprFile) writeProblem() {
	m := f.model
	fmt.Fprintf(f, "VER 1.0\nVAR %d\n", len(m.Columns))
	variables := viprNames{}
	var costs []pair
	for j := range m.Columns {
		fmt.Fprintln(f, variables.claim(m.Columns[j].Name))
		if cost := m.Columns[j].Cost; !cost.IsZero() {
			costs = append(costs, pair{j, cost.String()})
		}
	}
	sense := "min"
	if m.Maximize {
		sense = "max"
	}
	fmt.Fprintf(f, "INT 0\nOBJ %s\n", sense)
	f.writePairs(costs)
	fmt.Fprintln(f)
	f.writeConstraints()
}

// A constraint is one side of an entry, or both sides of a fixed one.
type constraint struct {
	entry int
	sense byte // G, L or E
	bound rational.Number
	name  string
}

func (f *viprFile) writeConstraints() {
	var constraints []constraint
	onColumns := 0
	f.lower, f.upper = make([]int, len(f.problem.Bounds)), make([]int, len(f.problem.Bounds))
	for k := range f.problem.Bounds {
		f.lower[k] = len(constraints)
		constraints = append(constraints, f.constraintsOf(k)...)
		f.upper[k] = len(constraints) - 1
		if k < len(f.model.Columns) {
			onColumns = len(constraints)
		}
	}
	if len(constraints) == 0 {
		fmt.Fprint(f, "CON 1 0\ntrivial G 0  0\n") // viprchk takes an empty section for a failure
		return
	}
	fmt.Fprintf(f, "CON %d %d\n", len(constraints), onColumns)
	names := viprNames{viprDerivedName: 1}
	for _, c := range constraints {
		fmt.Fprintf(f, "%s %c %s  ", names.claim(c.name), c.sense, c.bound)
		f.writePairs(f.coefficients(c.entry))
		fmt.Fprintln(f)
	}
}

// constraintsOf keeps a row's name where the row is one constraint.
func (f *viprFile) constraintsOf(k int) (sides []constraint) {
	b, place := f.problem.Bounds[k], placeOf(f.model, k)
	add := func(sense byte, bound model.Bound, suffix string) {
		if place.IsRow && b.Directions() != model.LowerSide|model.UpperSide {
			suffix = ""
		}
		if bound.Finite {
			sides = append(sides, constraint{k, sense, bound.Value, place.Name(f.model) + suffix})
		}
	}
	if b.IsFixed() {
		add('E', b.Lower, "_fixed")
	} else {
		add('G', b.Lower, "_lower")
		add('L', b.Upper, "_upper")
	}
	return sides
}

func (f *viprFile) coefficients(k int) []pair {
	n := len(f.model.Columns)
	if k < n {
		return []pair{{k, "1"}}
	}
	columns, values := f.problem.Rows.Column(k - n)
	pairs := make([]pair, len(columns))
	for t, j := range columns {
		pairs[t] = pair{int(j), values[t].String()}
	}
	return pairs
}

// A viprNames counts how often each name has been asked for.
type viprNames map[string]int

// claim returns a new name like the given one that the format can hold: one
// word, without the character that starts a comment.
func (s viprNames) claim(name string) string {
	name = strings.Map(func(r rune) rune {
		if r == '%' || unicode.IsSpace(r) || !unicode.IsGraphic(r) {
			return '_'
		}
		return r
	}, name)
	for s[name]++; s[name] > 1; s[name]++ {
		name += "~" + strconv.Itoa(s[name])
	}
	return name
}

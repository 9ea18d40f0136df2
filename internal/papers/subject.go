package papers

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/oracle"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/seesaw"
)

// A Subject is an orientation whose directions have names.
type Subject struct {
	Oracle cube.Oracle
	Names  []string

	// Model is nil for typed outmaps and for an LCP that is not symmetric.
	// So is Limit, the model's cube for all small ε.
	Model *model.Model
	Limit *oracle.Oracle

	LCP *LCP // nil unless Oracle is its orientation
}

// OfOutmaps returns the subject of outmaps such as [1 0 3 2]. Its directions are d0, d1, ….
func OfOutmaps(text string) (*Subject, error) {
	o, err := cube.Parse(text)
	if err != nil {
		return nil, err
	}
	return &Subject{Oracle: o, Names: numbered("d", 0, o.Dimension())}, nil
}

// OfModel returns the subject of a convex model. A direction has the name of
// its column or row, with .lower or .upper added if that has two, and with row:
// before it if a column has the row's name.
func OfModel(ctx context.Context, m *model.Model) (*Subject, error) {
	o, err := oracle.New(ctx, m)
	if err != nil {
		return nil, err
	}
	isColumn := map[string]bool{}
	for _, column := range m.Columns {
		isColumn[column.Name] = true
	}
	s, directions := &Subject{Oracle: o, Names: []string{}, Model: m, Limit: o}, o.System().Directions()
	for i, d := range directions {
		name := d.Name(m)
		if d.IsRow && isColumn[name] {
			name = "row:" + name
		}
		switch { // the two sides of one column or row are neighbours
		case i > 0 && directions[i-1].Place == d.Place:
			name += ".upper"
		case i+1 < len(directions) && directions[i+1].Place == d.Place:
			name += ".lower"
		}
		s.Names = append(s.Names, name)
	}
	return s, nil
}

// OfLCP returns the subject of an LCP. Its directions are x1, x2, …. If it is
// symmetric, its orientation is that of its QP at ε = 0.
func OfLCP(ctx context.Context, p *LCP) (*Subject, error) {
	if !p.isSymmetric() {
		return &Subject{Oracle: p, Names: numbered("x", 1, p.Dimension()), LCP: p}, nil
	}
	s, err := OfModel(ctx, p.quadraticModel())
	if err != nil {
		return nil, err
	}
	s.Oracle, s.LCP = s.Limit.AtEpsilon(rational.Number{}), p
	return s, nil
}

func numbered(prefix string, first, count int) []string {
	names := make([]string, count)
	for d := range names {
		names[d] = prefix + strconv.Itoa(first+d)
	}
	return names
}

// ParseVertex reads a vertex: its number, the word sink, or the names of its
// directions with commas between them. Braces around names may be left out
// unless that makes them a number or the word sink.
func (s *Subject) ParseVertex(ctx context.Context, text string) (cube.Set, error) {
	text = strings.TrimSpace(text)
	if text == "sink" {
		found, err := seesaw.Find(ctx, s.Oracle, seesaw.Options{Rule: seesaw.LeastIndex})
		return found.Sink, err
	}
	if n, isNumber := new(big.Int).SetString(text, 10); isNumber {
		if n.Sign() < 0 || n.BitLen() > len(s.Names) {
			last := cube.Full(len(s.Names))
			return cube.Set{}, fmt.Errorf("there is no vertex %s: they run from 0 to %v", text, last)
		}
		return cube.SetOf(sparse.Where(n.BitLen(), func(d int) bool { return n.Bit(d) != 0 })...), nil
	}
	if strings.HasPrefix(text, "{") && strings.HasSuffix(text, "}") {
		text = strings.TrimSpace(text[1 : len(text)-1])
	}
	var directions []int
	for name := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		d, err := s.direction(strings.TrimSpace(name))
		if err != nil {
			return cube.Set{}, err
		}
		directions = append(directions, d)
	}
	return cube.SetOf(directions...), nil
}

func (s *Subject) direction(name string) (int, error) {
	const shown = 12 // names that fit in one line of a message
	d, quoted := slices.Index(s.Names, name), files.Quote(name)
	switch {
	case d < 0 && len(s.Names) > shown:
		return 0, fmt.Errorf("the cube has no direction %s; its first are %s", quoted, s.names(cube.Full(shown)))
	case d < 0:
		return 0, fmt.Errorf("the cube has no direction %s, only %s", quoted, s.names(cube.Full(len(s.Names))))
	case slices.Contains(s.Names[d+1:], name):
		return 0, fmt.Errorf("two directions are named %s; give the vertex by its number", quoted)
	}
	return d, nil
}

// names writes a set as {x1, x3}.
func (s *Subject) names(set cube.Set) string {
	var names []string
	for d := range set.All() {
		names = append(names, report.Printable(s.Names[d]))
	}
	return "{" + strings.Join(names, ", ") + "}"
}

// describe writes sets as 5 {x1, x3}.
func (s *Subject) describe(sets ...cube.Set) string {
	var described []string
	for _, set := range sets {
		described = append(described, set.String()+" "+s.names(set))
	}
	return cmp.Or(strings.Join(described, ", "), "none")
}

package cube

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// maxDimension keeps the test for a USO, whose time grows like 3ⁿ, below a second.
const maxDimension = 16

var errNoOrientation = errors.New("the orientation is nil or has no vertices")

// An Oracle is an orientation of a cube that is known one vertex at a time.
type Oracle interface {
	// Dimension returns the number of directions.
	Dimension() int

	// Outmap returns the directions of the edges that leave the vertex.
	Outmap(ctx context.Context, vertex Set) (Set, error)
}

// An Orientation is an immutable table of the outmaps of all vertices, and an
// [Oracle]. It need not be a USO, and the two ends of an edge may even
// disagree: [Orientation.BadFace] finds either fault. Make one with [New],
// [Parse] or [Tabulate].
type Orientation struct {
	outmaps []int
}

// New returns the orientation in which vertex v has the outmap outmaps[v]. It
// may have up to 16 directions.
func New(outmaps []int) (*Orientation, error) {
	size := len(outmaps)
	if size == 0 || size&(size-1) != 0 {
		return nil, fmt.Errorf("a cube has 1, 2, 4, 8, … vertices, but there are %d outmaps", size)
	}
	if err := checkDimension(bits.Len(uint(size-1)), maxDimension, "a table of all outmaps"); err != nil {
		return nil, err
	}
	for v, outmap := range outmaps {
		if outmap < 0 || outmap >= size {
			return nil, fmt.Errorf("the outmap of vertex %d is %d, which is not between 0 and %d", v, outmap, size-1)
		}
	}
	return &Orientation{slices.Clone(outmaps)}, nil
}

// Parse reads outmaps written as in [5 4 2 7 0 3 6 1]. Commas may separate
// them, and the pair of brackets may be left out.
func Parse(text string) (*Orientation, error) {
	text, opened := strings.CutPrefix(strings.TrimSpace(text), "[")
	text, closed := strings.CutSuffix(text, "]")
	if opened != closed {
		return nil, errors.New("the outmaps have a bracket at one end only")
	}
	var outmaps []int
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
		outmap, err := strconv.Atoi(word)
		if err != nil {
			return nil, fmt.Errorf("the outmap of vertex %d is %.40q, which numbers no vertex", len(outmaps), word)
		}
		outmaps = append(outmaps, outmap)
	}
	return New(outmaps)
}

// Tabulate asks the oracle at every vertex. It refuses more than 16 directions at once.
func Tabulate(ctx context.Context, oracle Oracle) (*Orientation, error) {
	if oracle == nil {
		return nil, errors.New("the oracle is nil")
	}
	if err := checkDimension(oracle.Dimension(), maxDimension, "a table of all outmaps"); err != nil {
		return nil, err
	}
	outmaps := make([]int, 1<<oracle.Dimension())
	for v := range outmaps {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		outmap, err := oracle.Outmap(ctx, set(v))
		if err != nil {
			return nil, err
		}
		if outmaps[v], err = index(outmap, len(outmaps)); err != nil {
			return nil, fmt.Errorf("the outmap of vertex %d: %w", v, err)
		}
	}
	return &Orientation{outmaps}, nil
}

// Dimension returns the number of directions, or -1 if o is nil or the zero value.
func (o *Orientation) Dimension() int {
	if o == nil {
		return -1
	}
	return bits.Len(uint(len(o.outmaps))) - 1
}

// Outmap returns the outmap of the vertex. It fails only if that is not in the cube.
func (o *Orientation) Outmap(_ context.Context, vertex Set) (Set, error) {
	if o.Dimension() < 0 {
		return Set{}, errNoOrientation
	}
	v, err := index(vertex, len(o.outmaps))
	if err != nil {
		return Set{}, err
	}
	return set(o.outmaps[v]), nil
}

// Outmaps returns a copy of the table.
func (o *Orientation) Outmaps() []int { return slices.Clone(o.outmaps) }

// String returns the table as [Parse] reads it.
func (o *Orientation) String() string { return fmt.Sprint(o.outmaps) }

// Sinks returns the vertices with no outgoing edge. A USO has exactly one.
func (o *Orientation) Sinks() []Set { return o.withOutmap(0) }

// Sources returns the vertices with no incoming edge. A USO has exactly one.
func (o *Orientation) Sources() []Set { return o.withOutmap(len(o.outmaps) - 1) }

func (o *Orientation) withOutmap(want int) []Set {
	var vertices []Set
	for v, outmap := range o.outmaps {
		if outmap == want {
			vertices = append(vertices, set(v))
		}
	}
	return vertices
}

// leads reports whether both ends agree that the edge across this bit leaves v.
func (o *Orientation) leads(v, bit int) bool { return o.outmaps[v]&^o.outmaps[v^bit]&bit != 0 }

func set(v int) Set { return FromBits(uint64(v)) }

// index returns s as a number below size.
func index(s Set, size int) (int, error) {
	if s.high != "" || s.low >= uint64(size) {
		return 0, fmt.Errorf("%v is not in the cube of dimension %d", s, bits.Len(uint(size-1)))
	}
	return int(s.low), nil
}

func checkDimension(dimension, limit int, purpose string) error {
	if dimension < 0 {
		return fmt.Errorf("a cube cannot have dimension %d", dimension)
	}
	if dimension > limit {
		return fmt.Errorf("cube too large: it has %d directions, and %s takes at most %d", dimension, purpose, limit)
	}
	return nil
}

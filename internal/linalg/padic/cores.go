package padic

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

// A core is a large connected part C of what the singletons leave of a
// symmetric system. Its equations were scaled to integers. Scaling the unknowns
// alike, and by the signs, gives the symmetric matrix CS, which is factored.
type core struct {
	*frontalLDL
	unknowns []int    // those with a pivot, whose equations have the same numbers
	scales   []uint64 // their entries of S
	first    int      // the position of the first pivot
}

// solve replaces x by C⁻¹x = S(CS)⁻¹x.
func (c *core) solve(f *field, x, work []uint64) {
	copy(work, x)
	c.frontalLDL.solve(work)
	for t, scale := range c.scales {
		x[t] = f.Mul(work[t], scale)
	}
}

// eliminateSymmetric finishes e, or else returns a new elimination that has cores.
//
// Neither method is always the better. Markowitz's rule sees which zeros stay
// zero, and on a KKT system with short constraints its factors can be fifty
// times smaller. Where fill is heavy, it is twenty times slower. So it goes
// first, and gives up once its counted work exceeds the forecast for the other.
func (f *Factors) eliminateSymmetric(ctx context.Context, e *elimination) (*elimination, error) {
	const analysisCost = 500 // nanoseconds for each entry; the forecast itself takes that long
	active := newActiveMatrix(e)
	done, err := active.eliminate(ctx, analysisCost*active.nonzeros)
	if done || err != nil {
		return e, err
	}
	var components []component
	forecast, bytes := 0, 0.0
	for _, members := range e.largeComponents() {
		c := f.analyzeComponent(e.lines[equations], members)
		components, forecast, bytes = append(components, c), forecast+c.cost(), bytes+c.bytes()
	}
	done, err = active.eliminate(ctx, forecast)
	if done || err != nil {
		return e, err
	}
	if !machine.Fits(ctx, bytes) {
		// Markowitz's rule may yet need less.
		fallback.Note(ctx, fallback.FrontsTooLarge)
		_, err = active.eliminate(ctx, math.MaxInt)
		return e, err
	}
	e = newElimination(f.field, e.lines[equations])
	for _, c := range components {
		ldl, err := c.factor(ctx, f.field)
		if err != nil {
			return nil, err
		}
		f.cores = append(f.cores, e.addCore(c, ldl))
	}
	return e, e.finish(ctx)
}

// A component is a core before it is factored.
type component struct {
	*frontalAnalysis
	members []int
	scales  []uint64
}

func (f *Factors) analyzeComponent(a *residues, members []int) component {
	scales := make([]uint64, len(members))
	for k, j := range members {
		scales[k] = f.signedScale(f.Forms.Scale[j], f.signs[j])
	}
	part := a.Select(members, members)
	for k, j := range part.Index {
		part.Value[k] = f.Mul(part.Value[k], scales[j])
	}
	largest := func(row int) (int, bool) {
		return slices.BinarySearch(members, f.largestUnknown(members[row]))
	}
	return component{analyzeFronts(part, largest), members, scales}
}

// largestUnknown returns the one with the largest coefficient in an equation, or -1 for a tie.
func (f *Factors) largestUnknown(equation int) int {
	unknown, largest := -1, 0.0
	index, values := f.Forms.Integers.Column(equation)
	for k, j := range index {
		size := math.Abs(values[k].Float64())
		switch {
		case size > largest:
			unknown, largest = int(j), size
		case size == largest:
			unknown = -1
		}
	}
	return unknown
}

// addCore records the pivots of a factored component. They have the inverse 1,
// and in the upper factor only the dependent unknowns.
func (e *elimination) addCore(factored component, ldl *frontalLDL) *core {
	c := &core{frontalLDL: ldl}
	for _, k := range ldl.pivots {
		j := factored.members[k]
		c.unknowns, c.scales = append(c.unknowns, j), append(c.scales, factored.scales[k])
		e.used[unknowns][j] = true
		e.pivots = append(e.pivots, pivot{int32(j), int32(j), e.one})
	}
	for _, i := range factored.members {
		e.keepActivePart(int32(i))
		e.used[equations][i] = true
	}
	return c
}

// largeComponents lists the connected parts of the unused lines that have at
// least smallestCore members. However singletons are chosen, the same entries
// are left, so these parts are still symmetric.
func (e *elimination) largeComponents() [][]int {
	n := len(e.used[equations])
	components := sparse.NewPartition(n)
	for i, used := range e.used[equations] {
		index, _ := e.lines[equations].Column(i)
		for _, j := range index {
			if !used && !e.used[unknowns][j] {
				components.Join(i, int(j))
			}
		}
	}
	members := make([][]int, n)
	for i := range n {
		root := components.Find(i)
		members[root] = append(members[root], i)
	}
	return slices.DeleteFunc(members, func(list []int) bool { return len(list) < smallestCore })
}

package papers

import (
	"context"
	"io"

	"github.com/uso-exact/uso/cube"
)

// A Comparison says whether a symmetry of the cube takes one orientation to another.
type Comparison struct {
	Isomorphic bool `json:"isomorphic"`

	// If so, the first one's direction d becomes Directions[d], and the result
	// is mirrored in the directions Mirror.
	Directions []int   `json:"directions,omitzero"`
	Mirror     *number `json:"mirror,omitzero"`

	first, second *Subject
}

// Compare looks for an isomorphism from first to second.
func Compare(ctx context.Context, first, second *Subject) (*Comparison, error) {
	c := &Comparison{first: first, second: second}
	if len(first.Names) != len(second.Names) {
		return c, nil
	}
	a, err := cube.Tabulate(ctx, first.Oracle)
	if err != nil {
		return nil, err
	}
	b, err := cube.Tabulate(ctx, second.Oracle)
	if err != nil {
		return nil, err
	}
	symmetry, err := cube.Isomorphism(ctx, a, b)
	if symmetry != nil {
		c.Isomorphic, c.Directions, c.Mirror = true, symmetry.Directions, &number{symmetry.Mirror}
	}
	return c, err
}

// WriteText implements Report.
func (c *Comparison) WriteText(w io.Writer) {
	if !c.Isomorphic {
		line(w, "isomorphic", "no")
		return
	}
	line(w, "isomorphic", "yes")
	for d, image := range c.Directions {
		text := c.second.Names[image]
		if c.Mirror.Has(image) {
			text += ", mirrored"
		}
		line(w, c.first.Names[d], "→ "+text)
	}
}

package cube

import "context"

// An Oracle is an orientation of a cube that is known one vertex at a time.
type Oracle interface {
	// Dimension returns the number of directions.
	Dimension() int

	// Outmap returns the directions of the edges that leave the vertex.
	Outmap(ctx context.Context, vertex Set) (Set, error)
}

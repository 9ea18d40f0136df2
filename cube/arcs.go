package cube

import "math"

// enoughRoom is the distance beyond which more does not make a picture clearer.
const enoughRoom = 30

// samples is the number of steps along an edge or an arc, which puts them closer than a label is wide.
const samples = 40

// An arc is a quadratic Bézier curve between two vertices.
type arc struct{ from, control, to point }

func (a arc) at(t float64) point {
	return a.from.times((1 - t) * (1 - t)).plus(a.control.times(2 * t * (1 - t))).plus(a.to.times(t * t))
}

func (a arc) tail() point { return a.from.toward(a.control, vertexRadius) }
func (a arc) tip() point  { return a.to.toward(a.control, vertexRadius) }

// A router places the jumps of a scene where they cover the least.
type router struct {
	scene   *scene
	ends    []point // of the arrows so far
	covered []point // along the edges, and under the labels so far
}

func newRouter(s *scene) *router {
	r := &router{scene: s}
	for _, e := range s.edges {
		from, to := place(e.from), place(e.to)
		r.ends = append(r.ends, to.toward(from, vertexRadius), from.toward(to, vertexRadius))
		for i := range samples + 1 {
			r.covered = append(r.covered, from.plus(to.minus(from).times(float64(i)/samples)))
		}
	}
	return r
}

// route returns the flattest arc that keeps clear of other vertices and of other arrows' ends.
func (r *router) route(j sceneJump) arc {
	from, to := place(j.from), place(j.to)
	middle := from.plus(to).times(0.5)
	aside := middle.plus(point{to.y - from.y, from.x - to.x})
	var others []point
	for v := range r.scene.outmaps {
		if v != j.from && v != j.to {
			others = append(others, place(v))
		}
	}
	bent := func(bend float64) arc { return arc{from, middle.toward(aside, bend), to} }
	a := bent(best([]float64{30, -30, 50, -50, 80, -80, 120, -120, 170, -170}, func(bend float64) float64 {
		least := 4 * min(room(bent(bend).tip(), r.ends), room(bent(bend).tail(), r.ends)) // heads are small
		for i := range samples + 1 {
			least = min(least, room(bent(bend).at(float64(i)/samples), others))
		}
		return least
	}))
	r.ends = append(r.ends, a.tip(), a.tail())
	return a
}

// label returns a place on the arc, near its middle, that is clear of edges and other labels.
func (r *router) label(a arc) point {
	roomAt := func(t float64) float64 { return 2 * room(a.at(t), r.covered) }
	at := a.at(best([]float64{0.5, 0.42, 0.58, 0.34, 0.66}, roomAt))
	r.covered = append(r.covered, at)
	return at
}

// best returns the first of the choices with the most room. Rounding keeps the
// choice the same on processors that fuse multiplication and addition.
func best(choices []float64, roomOf func(float64) float64) (choice float64) {
	most := -1.0
	for _, c := range choices {
		room := math.Round(min(roomOf(c), enoughRoom))
		if room > most {
			choice, most = c, room
		}
	}
	return choice
}

// room returns the distance from p to the nearest obstacle.
func room(p point, obstacles []point) float64 {
	least := math.Inf(1)
	for _, q := range obstacles {
		least = min(least, p.minus(q).length())
	}
	return least
}

package papers

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/report"
)

// maxHoltKleeDimension keeps the test, whose time grows like 4ⁿ, within seconds.
const maxHoltKleeDimension = 12

// Properties describe a whole orientation.
type Properties struct {
	Dimension  int      `json:"dimension"`
	Directions []string `json:"directions"`
	Outmap     []int    `json:"outmap"`
	Sinks      numbers  `json:"sinks"`
	Sources    numbers  `json:"sources"`
	USO        bool     `json:"uso"`
	BadFace    *badFace `json:"bad_face,omitempty"`
	Cycle      numbers  `json:"cycle"`

	// HoltKlee is nil if the orientation is no USO, or too large to test.
	HoltKlee  *bool      `json:"holt_klee"`
	ShortFace *shortFace `json:"holt_klee_face,omitempty"`

	subject     *Subject
	orientation *cube.Orientation
}

type face struct {
	Base number `json:"base"`
	Span number `json:"span"`
}

type badFace struct {
	face
	Sinks numbers `json:"sinks"`
}

type shortFace struct {
	face
	Paths int `json:"paths"`
}

// Show evaluates every vertex and tests the orientation.
func (s *Subject) Show(ctx context.Context) (*Properties, error) {
	o, err := cube.Tabulate(ctx, s.Oracle)
	if err != nil {
		return nil, err
	}
	bad, sinks := o.BadFace()
	p := &Properties{
		Dimension: o.Dimension(), Directions: s.Names, Outmap: o.Outmaps(), Sinks: o.Sinks(), Sources: o.Sources(),
		USO: bad == nil, Cycle: o.Cycle(), subject: s, orientation: o,
	}
	if bad != nil {
		p.BadFace = &badFace{face{number{bad.Base}, number{bad.Span}}, sinks}
	} else if p.Dimension <= maxHoltKleeDimension {
		short, paths, err := o.HoltKlee(ctx)
		if err != nil {
			return nil, err
		}
		p.HoltKlee = new(short == nil)
		if short != nil {
			p.ShortFace = &shortFace{face{number{short.Base}, number{short.Span}}, paths}
		}
	}
	return p, nil
}

// WriteText implements Report.
func (p *Properties) WriteText(w io.Writer) {
	s := p.subject
	line(w, "directions", s.names(cube.Full(p.Dimension)))
	line(w, "outmap", p.orientation.String())
	line(w, "sink", s.describe(p.Sinks...))
	line(w, "source", s.describe(p.Sources...))
	line(w, "USO", p.usoVerdict())
	if len(p.Cycle) == 0 {
		line(w, "cycle", "none")
	} else {
		line(w, "cycle", strings.Join(texts(p.Cycle), " → ")+" → "+p.Cycle[0].String())
	}
	line(w, "Holt-Klee", p.holtKleeVerdict())
}

func (p *Properties) usoVerdict() string {
	f := p.BadFace
	switch {
	case f == nil:
		return "yes"
	case f.Span.Len() == 1:
		return fmt.Sprintf("no: the vertices %v and %v disagree about their edge", f.Base, f.Base.Xor(f.Span.Set))
	case len(f.Sinks) == 0:
		return "no: " + p.subject.describeFace(f.face) + " has no sink"
	default:
		return "no: " + p.subject.describeFace(f.face) + " has the sinks " + strings.Join(texts(f.Sinks), " and ")
	}
}

func (p *Properties) holtKleeVerdict() string {
	f := p.ShortFace
	switch {
	case !p.USO:
		return "defined only for a USO"
	case p.HoltKlee == nil:
		return fmt.Sprint("not tested above dimension ", maxHoltKleeDimension)
	case f == nil:
		return "yes"
	default:
		paths := report.Counted(f.Paths, "disjoint path")
		return fmt.Sprintf("no: %s has only %s from source to sink", p.subject.describeFace(f.face), paths)
	}
}

func (s *Subject) describeFace(f face) string {
	return fmt.Sprintf("the face that %s span at vertex %v", s.names(f.Span.Set), f.Base)
}

// Picture draws the subject with a sink finder's visits. Call [Subject.CheckPicture]
// first, which spares the evaluation of a cube that is too large.
func (s *Subject) Picture(ctx context.Context, visits []cube.Set) (cube.Picture, error) {
	o, err := cube.Tabulate(ctx, s.Oracle)
	return cube.Picture{Orientation: o, Names: s.Names, Visits: visits}, err
}

// CheckPicture returns an error if the cube is too large to draw.
func (s *Subject) CheckPicture() error {
	if len(s.Names) > cube.MaxPictureDimension {
		return fmt.Errorf("pictures take at most %d directions, and this cube has %d",
			cube.MaxPictureDimension, len(s.Names))
	}
	return nil
}

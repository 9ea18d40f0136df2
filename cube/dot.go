package cube

import (
	"bytes"
	"fmt"
	"io"
	"strings"
)

// WriteDot writes the picture in Graphviz's language, with the vertices pinned
// to their places. It refuses more than [MaxPictureDimension] directions.
func (p Picture) WriteDot(w io.Writer) error {
	s, err := p.scene()
	if err != nil {
		return err
	}
	var b bytes.Buffer
	b.WriteString("digraph cube {\n  layout=neato; inputscale=72; splines=true; pad=0.2; fontname=\"sans-serif\"\n")
	// In a label, a backslash and an ampersand both begin escapes.
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	fmt.Fprintf(&b, "  label=\"%s\"\n", escape.Replace(strings.Join(s.names, "    ")))
	b.WriteString("  node [shape=circle, style=filled, fixedsize=true, width=0.47, fontname=\"sans-serif\"]\n")
	for v := range s.outmaps {
		fmt.Fprintf(&b, "  %d [pos=\"%g,%g!\", fillcolor=%q]\n", v, place(v).x, place(v).y, s.fill(v))
	}
	for _, e := range s.edges {
		colour, width := e.stroke()
		style := ""
		if !e.directed {
			style = ", dir=none, style=dotted"
		}
		fmt.Fprintf(&b, "  %d -> %d [color=%q, penwidth=%g%s]\n", e.from, e.to, colour, width, style)
	}
	for _, j := range s.jumps {
		fmt.Fprintf(&b, "  %d -> %d [color=%[3]q, fontcolor=%[3]q, fontname=\"sans-serif\", style=dashed, label=%q]\n",
			j.from, j.to, jumpColour, j.label)
	}
	b.WriteString("}\n")
	_, err = b.WriteTo(w)
	return err
}

package cube_test

import (
	"io"
	"testing"

	"github.com/uso-exact/uso/cube"
)

func TestAMissingOrientationIsAnError(t *testing.T) {
	for _, o := range []*cube.Orientation{nil, {}} {
		_, outmap := o.Outmap(t.Context(), cube.Set{})
		_, tabulate := cube.Tabulate(t.Context(), o)
		_, isomorphism := cube.Isomorphism(t.Context(), o, o)
		_, _, holtKlee := o.HoltKlee(t.Context())
		for name, err := range map[string]error{
			"Outmap": outmap, "Tabulate": tabulate, "Isomorphism": isomorphism, "HoltKlee": holtKlee,
			"WriteDot": cube.Picture{Orientation: o}.WriteDot(io.Discard),
			"WriteSVG": cube.Picture{Orientation: o}.WriteSVG(io.Discard),
		} {
			if err == nil {
				t.Errorf("%s accepts %#v", name, o)
			}
		}
	}
	if _, err := cube.Tabulate(t.Context(), nil); err == nil {
		t.Error("Tabulate accepts a nil oracle")
	}
}

func TestFullIsEmptyBelowOne(t *testing.T) {
	if !cube.Full(0).IsEmpty() || !cube.Full(-1).IsEmpty() {
		t.Errorf("got %v and %v", cube.Full(0), cube.Full(-1))
	}
}

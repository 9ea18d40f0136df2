package cube_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/papers"
)

func drawn(t *testing.T, write func(io.Writer) error) []byte {
	t.Helper()
	var picture bytes.Buffer
	if err := write(&picture); err != nil {
		t.Fatal(err)
	}
	return picture.Bytes()
}

// svgContent parses an image, and returns its texts and how often each element occurs.
func svgContent(t *testing.T, svg []byte) (texts string, elements map[string]int) {
	t.Helper()
	decoder, elements := xml.NewDecoder(bytes.NewReader(svg)), map[string]int{}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts, elements
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, svg)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements[token.Name.Local]++
		case xml.CharData:
			texts += string(token)
		}
	}
}

func TestSVGHasEveryEdgeAndJump(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for n := range cube.MaxPictureDimension + 1 {
		o := orientation(t, papers.RandomOrientation(random, n, 0))
		picture := cube.Picture{Orientation: o, Visits: []cube.Set{cube.Full(n), {}}}
		_, elements := svgContent(t, drawn(t, picture.WriteSVG))
		// The legend repeats each direction, and the jump.
		if want := n<<n/2 + n + 2*min(n, 1); elements["polygon"] != want {
			t.Errorf("dimension %d: %d arrowheads, want %d", n, elements["polygon"], want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	names := []string{`<script>a&amp;b</script>`, `"]; x -> y \N\`, "ε\x00\xff\n"}
	want := append(slices.Clone(names[:2]), "ε���")
	picture := cube.Picture{Orientation: orientation(t, []int{5, 4, 2, 7, 0, 3, 6, 1}), Names: names}
	check := func(t *testing.T, svg []byte) {
		texts, elements := svgContent(t, svg)
		for _, name := range want {
			if !strings.Contains(texts, name) || elements["script"] > 0 {
				t.Errorf("the name %q is not text in\n%s", name, svg)
			}
		}
	}
	check(t, drawn(t, picture.WriteSVG))
	t.Run("dot", func(t *testing.T) {
		if _, err := exec.LookPath("dot"); err != nil {
			t.Skip("Graphviz is not installed")
		}
		dot := exec.CommandContext(t.Context(), "dot", "-Tsvg")
		dot.Stdin = bytes.NewReader(drawn(t, picture.WriteDot))
		svg, err := dot.Output()
		if err != nil {
			t.Fatal(err)
		}
		check(t, svg)
	})
}

func TestImpossiblePicturesAreRefused(t *testing.T) {
	large := cube.Picture{Orientation: orientation(t, make([]int, 64))}
	a, b := large.WriteSVG(io.Discard), large.WriteDot(io.Discard)
	if !isTooLarge(a) || !isTooLarge(b) {
		t.Errorf("dimension 6: got %v and %v", a, b)
	}
	stray := cube.Picture{Orientation: orientation(t, []int{0, 1}), Visits: []cube.Set{cube.SetOf(1)}}
	if stray.WriteSVG(io.Discard) == nil {
		t.Error("a visit outside the cube is drawn")
	}
}

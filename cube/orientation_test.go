package cube_test

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/papers"
)

func orientation(t *testing.T, outmaps []int) *cube.Orientation {
	t.Helper()
	o, err := cube.New(outmaps)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func flipEdge(outmaps []int, v, d int) {
	outmaps[v] ^= 1 << d
	outmaps[v^1<<d] ^= 1 << d
}

func TestCountsOfThe3Cube(t *testing.T) {
	var bijective, unique, holtKlee, cyclic int
	for choice := range 1 << 12 {
		outmaps := []int{0, 1, 2, 3, 4, 5, 6, 7}
		for v := range 8 {
			for d := range cube.FromBits(uint64(7 &^ v)).All() {
				if choice&1 != 0 {
					flipEdge(outmaps, v, d)
				}
				choice >>= 1
			}
		}
		o := orientation(t, outmaps)
		if slices.Sort(outmaps); len(slices.Compact(outmaps)) == 8 {
			bijective++
		}
		short, _, err := o.HoltKlee(t.Context())
		if err != nil {
			continue
		}
		unique++
		if short == nil {
			holtKlee++
		}
		if o.Cycle() != nil {
			cyclic++
		}
	}
	if got, want := [4]int{bijective, unique, holtKlee, cyclic}, [4]int{816, 744, 672, 16}; got != want {
		t.Errorf("bijective, USO, Holt-Klee, cyclic: got %v, want %v", got, want)
	}
}

// spoilt returns a USO with a few edges flipped.
func spoilt(random *rand.Rand) []int {
	dimension := 1 + random.IntN(6)
	outmaps := papers.RandomOrientation(random, dimension, 2)
	for range random.IntN(3) {
		flipEdge(outmaps, random.IntN(len(outmaps)), random.IntN(dimension))
	}
	return outmaps
}

func TestBadFaceIsALeastOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 2000 {
		outmaps := spoilt(random)
		outmaps[0] ^= random.IntN(10) / 9
		least := 0 // by Szabó and Welzl, the least distance of two vertices that clash
		for u := range outmaps {
			for v := range u {
				distance := bits.OnesCount(uint(u ^ v))
				if (u^v)&(outmaps[u]^outmaps[v]) == 0 && (least == 0 || distance < least) {
					least = distance
				}
			}
		}
		face, sinks := orientation(t, outmaps).BadFace()
		if (face == nil) != (least == 0) {
			t.Fatalf("%v: got the face %v, but the nearest clash is at %d", outmaps, face, least)
		}
		if face != nil && (face.Span.Len() != least || len(sinks) == 1 || !face.Base.And(face.Span).IsEmpty()) {
			t.Fatalf("%v: got the face %v with the sinks %v, want dimension %d", outmaps, face, sinks, least)
		}
	}
}

// reach returns the vertices that directed paths from v reach outside the mask of removed ones.
func reach(outmaps []int, v, span int, removed uint64) (reached uint64) {
	for stack := []int{v}; len(stack) > 0; {
		v, stack = stack[len(stack)-1], stack[:len(stack)-1]
		for d := range cube.FromBits(uint64(outmaps[v] & span)).All() {
			if w := v ^ 1<<d; (reached|removed)>>w&1 == 0 {
				reached, stack = reached|1<<w, append(stack, w)
			}
		}
	}
	return reached
}

func TestCycleIsFoundWhereThereIsOne(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 500 {
		outmaps, cyclic := spoilt(random), false
		for v := range outmaps {
			cyclic = cyclic || reach(outmaps, v, len(outmaps)-1, 0)>>v&1 != 0
		}
		cycle := orientation(t, outmaps).Cycle()
		if cyclic != (cycle != nil) {
			t.Fatalf("%v: got the cycle %v", outmaps, cycle)
		}
		for i, v := range cycle {
			if step := v.Xor(cycle[(i+1)%len(cycle)]); step.Len() != 1 || uint64(outmaps[v.Bits()])&step.Bits() == 0 {
				t.Fatalf("%v: %v is no directed cycle", outmaps, cycle)
			}
		}
	}
}

// leastCut returns how few inner vertices of a face of a 4-cube cut its source from its sink.
func leastCut(outmaps []int, base, span int) int {
	find := func(outmap int) (v int) {
		for v&^span != base || outmaps[v]&span != outmap {
			v++
		}
		return v
	}
	source, sink, least := find(span), find(0), bits.OnesCount(uint(span))
	direct := 0
	if bits.OnesCount(uint(source^sink)) == 1 { // this edge is a path that no inner vertex cuts
		outmaps, direct = slices.Clone(outmaps), 1
		outmaps[source] &^= source ^ sink
	}
	for removed := range uint64(1) << 16 {
		size := bits.OnesCount64(removed) + direct
		if size < least && removed>>sink&1 == 0 && reach(outmaps, source, span, removed)>>sink&1 == 0 {
			least = size
		}
	}
	return least
}

func TestHoltKleeAgreesWithMengersTheorem(t *testing.T) {
	random, verdicts := rand.New(rand.NewPCG(3, 0)), map[int]int{}
	for range 3000 {
		outmaps := papers.RandomOrientation(random, 4, 2)
		face, paths, err := orientation(t, outmaps).HoltKlee(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if face == nil {
			face, paths = &cube.Face{Span: cube.Full(4)}, 4
		}
		verdicts[10*face.Span.Len()+paths]++
		if want := leastCut(outmaps, int(face.Base.Bits()), int(face.Span.Bits())); paths != want {
			t.Fatalf("%v: the face %v has %d paths, want %d", outmaps, face, paths, want)
		}
	}
	if verdicts[32] == 0 || verdicts[42]+verdicts[43] == 0 || verdicts[44] == 0 {
		t.Errorf("the sample lacks a kind of verdict: %v", verdicts)
	}
}

func image(outmaps []int, s *cube.Symmetry) []int {
	moved := make([]int, len(outmaps))
	for v, outmap := range outmaps {
		image := s.Apply(cube.FromBits(uint64(outmap))).Xor(s.Mirror)
		moved[s.Apply(cube.FromBits(uint64(v))).Bits()] = int(image.Bits())
	}
	return moved
}

func isomorphism(t *testing.T, a, b []int) *cube.Symmetry {
	t.Helper()
	s, err := cube.Isomorphism(t.Context(), orientation(t, a), orientation(t, b))
	if err != nil || s != nil && !slices.Equal(image(a, s), b) {
		t.Fatalf("%v does not take %v to %v: %v", s, a, b, err)
	}
	return s
}

func TestIsomorphismFindsAHiddenSymmetry(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	for range 500 {
		a := spoilt(random)
		hidden := &cube.Symmetry{Directions: random.Perm(bits.Len(uint(len(a) - 1)))}
		hidden.Mirror = cube.FromBits(random.Uint64N(uint64(len(a))))
		if isomorphism(t, a, image(a, hidden)) == nil {
			t.Fatalf("%v is not found isomorphic to its image under %v", a, hidden)
		}
	}
}

func TestThe3CubeHas19KindsOfUSO(t *testing.T) {
	kinds := [][]int{}
	for uso := range papers.AllOrientations(3) {
		if !slices.ContainsFunc(kinds, func(kind []int) bool { return isomorphism(t, kind, uso.Outmaps(3)) != nil }) {
			kinds = append(kinds, uso.Outmaps(3))
		}
	}
	if len(kinds) != 19 {
		t.Errorf("got %d kinds", len(kinds))
	}
}

func TestParse(t *testing.T) {
	for _, text := range []string{"[1 0 3 2]", " [ 1, 0,3 ,\n2 ] ", "1 0 3 2"} {
		if o, err := cube.Parse(text); err != nil || o.String() != "[1 0 3 2]" {
			t.Errorf("%q: got %v, %v", text, o, err)
		}
	}
	for _, text := range []string{
		"", "[]", "[1 0", "[1 0 2]", "[2 0]", "[-1 0]", "[1 x]", "[1.0 0]", "[[1 0]]", "[0 99999999999999999999]",
	} {
		if o, err := cube.Parse(text); err == nil {
			t.Errorf("%q is read as %v", text, o)
		}
	}
	if _, err := cube.Parse(strings.Repeat("0 ", 1<<17)); !isTooLarge(err) {
		t.Errorf("got %v, want too large", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("[5 4 2 7 0 3 6 1]")
	f.Add("3,3,0,1")
	f.Fuzz(func(t *testing.T, text string) {
		o, err := cube.Parse(text)
		if err != nil {
			return
		}
		again, err := cube.Parse(o.String())
		if err != nil || isomorphism(t, o.Outmaps(), again.Outmaps()) == nil {
			t.Fatalf("%v does not read back: %v", o, err)
		}
		if face, _ := o.BadFace(); face == nil && len(o.Sinks()) != 1 {
			t.Fatalf("the USO %v has the sinks %v", o, o.Sinks())
		}
		if cycle := o.Cycle(); len(cycle)%2 != 0 {
			t.Fatalf("%v has the odd cycle %v", o, cycle)
		}
	})
}

func isTooLarge(err error) bool {
	return err != nil && strings.HasPrefix(err.Error(), "cube too large")
}

package mps

import (
	"cmp"
	"fmt"
	"math"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

// quadraticState collects Q. An entry and its mirror image are kept apart
// until the end, since what they mean together depends on both.
type quadraticState struct {
	origins []origin       // of each entry of Model.Quadratic
	mirrors map[int]mirror // by position
	halved  bool           // CGAL's DMATRIX holds Q/2
}

// An origin is where and how the file gives a value.
type origin struct {
	line int
	text string
}

type mirror struct {
	origin
	value rational.Number
}

// readQuadratic reads a column and one or two pairs of column and value.
func (r *reader) readQuadratic(words []string) {
	if len(words) != 3 && len(words) != 5 {
		r.Fail("expected two column names and a value")
	}
	for k := 1; k < len(words); k += 2 {
		r.readQuadraticEntry(words[0], words[k], words[k+1])
	}
}

func (r *reader) readQuadraticEntry(first, second, text string) {
	q := model.QuadraticEntry{I: r.findColumn(first), J: r.findColumn(second), Value: r.Number(text)}
	if q.Value.IsZero() {
		return
	}
	if min(q.I, q.J) < 0 {
		r.Fail("the column %s or %s is not in COLUMNS", files.Quote(first), files.Quote(second))
	}
	state, here := r.quadratic, origin{r.Line, text}
	if state.halved {
		q.Value = q.Value.Add(q.Value)
	}
	k, isNew := r.Quadratic(q)
	if isNew {
		state.origins = append(state.origins, here)
		return
	}
	earlier := &r.Model.Quadratic[k]
	if earlier.I == q.I {
		earlier.Value = r.addRepeat(earlier.Value, q.Value, first, second)
		return
	}
	if image, repeated := state.mirrors[k]; repeated {
		q.Value = r.addRepeat(image.value, q.Value, first, second)
	}
	state.mirrors[k] = mirror{here, q.Value}
}

func (r *reader) addRepeat(earlier, later rational.Number, first, second string) rational.Number {
	r.Choose(syntax.RepeatedQuadratic, "the quadratic entry of %s and %s is given twice", first, second)
	return r.Admit(earlier.Add(later))
}

// finishQuadratic joins each entry off the diagonal with its mirror image.
func (r *reader) finishQuadratic() {
	for k := range r.Model.Quadratic {
		q := &r.Model.Quadratic[k]
		if image, isPair := r.mirrorOf(k); isPair {
			r.Line = max(r.quadratic.origins[k].line, image.line)
			q.Value = r.join(k, image)
		}
	}
}

// mirrorOf returns the image of entry k, which is zero if a whole matrix lacks it.
func (r *reader) mirrorOf(k int) (image mirror, isPair bool) {
	image, mirrored := r.quadratic.mirrors[k]
	q := &r.Model.Quadratic[k]
	return image, q.I != q.J && (mirrored || r.seen[squareSection])
}

// join returns the value of entry k, given its mirror image.
func (r *reader) join(k int, image mirror) rational.Number {
	const mirrored = "the quadratic entry of %s and %s is given in both triangles"
	q := r.Model.Quadratic[k]
	first, second := r.Model.Columns[q.I].Name, r.Model.Columns[q.J].Name
	sum := q.Value.Add(image.value)
	switch square := r.seen[squareSection]; {
	case !square && r.Peek(syntax.RepeatedQuadratic) == syntax.Refused:
		r.Fail(mirrored+"; if the section lists all of Q, name it QMATRIX%s",
			files.Quote(first), files.Quote(second), syntax.RepeatedQuadratic.Alternatives(r.Readers))
	case !square:
		r.Choose(syntax.RepeatedQuadratic, mirrored, first, second)
		return r.Admit(sum)
	case q.Value.Equal(image.value):
		return q.Value
	case r.Peek(syntax.AsymmetricMatrix) == syntax.Averaged:
		r.Choose(syntax.AsymmetricMatrix, mirrored, first, second)
	case r.Symmetrize:
		r.Averaged = append(r.Averaged, syntax.Asymmetry{First: first, Second: second, Value: q.Value, Mirror: image.value})
	default:
		r.Fail("%s%s", r.asymmetry(k, image), syntax.AsymmetricMatrix.Alternatives(r.Readers))
	}
	return r.Admit(sum.Mul(rational.New(1, 2)))
}

// asymmetry describes entry k, the first that differs from its mirror image.
func (r *reader) asymmetry(k int, image mirror) string {
	q, from := r.Model.Quadratic[k], r.quadratic.origins[k]
	entry := fmt.Sprintf("the entry of %s and %s is %.60s",
		files.Quote(r.Model.Columns[q.I].Name), files.Quote(r.Model.Columns[q.J].Name), from.text)
	if len(r.quadratic.mirrors) == 0 {
		return "QMATRIX lists both triangles, but " + entry + " and its mirror image 0; " +
			"if the section lists one triangle, name it QUADOBJ"
	}
	text := fmt.Sprintf("Q is not symmetric: %s on line %d and its mirror image %.60s", entry, from.line, cmp.Or(image.text, "0"))
	if r.isSymmetricButForRounding(k) {
		text += "; --repair takes their mean"
	}
	return text
}

// isSymmetricButForRounding reports whether a repair is sure to accept the
// entries from k on. Its default limit is a thousandth of the size of Q, which
// is at least that of any entry after averaging.
func (r *reader) isSymmetricButForRounding(from int) bool {
	var size, gap float64
	for k, q := range r.Model.Quadratic {
		value, other := q.Value.Float64(), q.Value.Float64()
		if image, isPair := r.mirrorOf(k); isPair && k >= from {
			other = image.value.Float64()
		}
		size, gap = max(size, math.Abs(value+other)/2), max(gap, math.Abs(value-other)/2)
	}
	const repairLimit = 1e-3
	return gap < repairLimit*size
}

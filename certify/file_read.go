package certify

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/uso-exact/uso/model"
)

// readDocument reads a document about the valid model m. Its errors are [Malformed], a
// [Mismatch], or those of r.
func readDocument(r io.Reader, m *model.Model) (*document, error) {
	in := newReader(r, m)
	d := in.document()
	if in.err != nil {
		return nil, in.err
	}
	return d, nil
}

type reader struct {
	scanner
	parser        digitParser
	model         *model.Model
	columns, rows map[string]int
	lastObject    []int // for each column and row, the last object that named it
	objects       int
	modelDigits   int
	maxDigits     int
}

func newReader(r io.Reader, m *model.Model) *reader {
	in := &reader{
		scanner:     scanner{in: asUTF8(r), line: 1},
		model:       m,
		columns:     make(map[string]int, len(m.Columns)),
		rows:        make(map[string]int, len(m.Rows)),
		lastObject:  make([]int, max(len(m.Columns), len(m.Rows))),
		modelDigits: digitsOf(m),
	}
	in.allowTerm(fileConstantTerm)
	for j := range m.Columns {
		in.columns[m.Columns[j].Name] = j
	}
	for i := range m.Rows {
		in.rows[m.Rows[i].Name] = i
	}
	return in
}

func (r *reader) document() *document {
	d := &document{}
	var format string
	var num, den big.Int
	var terms []*sparseTerm
	present := r.record(fields{
		"format":    func() { format = r.oneOf("format", fullFormat, compactFormat) },
		"status":    func() { d.Status = r.oneOf("status", "optimal", "infeasible", "unbounded") },
		"proves":    func() { d.Proves = r.oneOf("proof level", "answer", "shortest", "sink") },
		"objective": func() { r.parser.Start(&den, r.fraction(&num, r.text()), false) },
		"crossed":   func() { d.Crossed = r.crossed() },
		"sink":      func() { d.Sink = r.sink() },
		"basis":     func() { d.Basis = r.basis() },
		"convexity": func() { d.Convexity = r.convexity() },
		"terms":     func() { r.array(func() { terms = append(terms, r.term(len(terms))) }) },
		"comment":   r.skipValue,
		"note":      r.skipValue,
	}, "format", "status", "proves")
	r.parser.Wait()
	r.checkKeys(d, format, present)
	d.Terms = r.expand(terms)
	if r.err == nil && slices.Contains(present, "objective") {
		d.Objective = new(r.lowestTerms(&num, &den, d.Terms))
	}
	return d
}

// checkKeys makes sure that the file has all that its claim needs, and nothing
// that the checker would pass over.
func (r *reader) checkKeys(d *document, format string, present []string) {
	needed, foreign := "terms", []string{"basis"}
	if format == compactFormat {
		needed, foreign = "basis", []string{"terms", "convexity", "crossed"}
	}
	for _, key := range foreign {
		if slices.Contains(present, key) {
			r.fail("the format %s has no key %q", format, key)
		}
	}
	if d.Crossed == nil {
		r.require(present, needed)
	}
	r.expectEnd()

	hasObjective := slices.Contains(present, "objective")
	switch {
	case d.Proves == "sink" && d.Sink == nil:
		r.mismatch("the level is given as sink, but no sink is")
	case d.Proves != "sink" && d.Sink != nil:
		r.mismatch("a sink is given, but the level %s does not prove it", d.Proves)
	case d.Status == "optimal" && !hasObjective:
		r.mismatch("the status is given as optimal, but no objective is")
	case d.Status != "optimal" && hasObjective:
		r.mismatch("an objective is given, but an %s model has none", d.Status)
	}
}

func (r *reader) mismatch(format string, args ...any) {
	r.stop(mismatchError(fmt.Sprintf(format, args...)))
}

func (r *reader) oneOf(what string, choices ...string) string {
	text := string(r.text())
	if !slices.Contains(choices, text) {
		last := len(choices) - 1
		r.fail("unknown %s %.40q: want %s or %s", what, text, strings.Join(choices[:last], ", "), choices[last])
	}
	return text
}

// place looks a name up. After an error the index is not to be used.
func (r *reader) place(name []byte, isRow bool) place {
	names := r.columns
	if isRow {
		names = r.rows
	}
	index, found := names[string(name)]
	p := place{isRow, index}
	if !found {
		r.mismatch("line %d: the model has no %s %.80q", r.line, p.kind(), name)
	}
	return p
}

// byName reads an object whose keys are distinct columns, or rows.
func (r *reader) byName(isRow bool, value func(index int)) {
	r.objects++
	r.object(func(name []byte) {
		p := r.place(name, isRow)
		if r.err != nil {
			return
		}
		if r.lastObject[p.Index] == r.objects {
			r.fail("the %s %q is given twice", p.kind(), name)
		}
		r.lastObject[p.Index] = r.objects
		value(p.Index)
	})
}

func (r *reader) crossed() (p *place) {
	present := r.record(fields{
		"column": func() { p = new(r.place(r.text(), false)) },
		"row":    func() { p = new(r.place(r.text(), true)) },
	})
	if len(present) != 1 {
		r.fail(`"crossed" must name one column or one row`)
	}
	return p
}

func (r *reader) sink() *fileSides {
	released := r.allSides(0)
	r.nameLists(sinkLists[:], func(list nameList, index int) { released.of(list.isRow)[index] |= list.side })
	return released
}

func (r *reader) basis() *fileSides {
	held := r.allSides(model.LowerSide)
	r.nameLists(basisLists[:], func(list nameList, index int) { held.of(list.isRow)[index] = list.side })
	return held
}

// allSides gives every column the same sides, and the rows none.
func (r *reader) allSides(ofColumns model.Sides) *fileSides {
	columns := slices.Repeat([]model.Sides{ofColumns}, len(r.model.Columns))
	return &fileSides{Columns: columns, Rows: make([]model.Sides, len(r.model.Rows))}
}

// nameLists reads an object of lists, and calls found for each name in them.
func (r *reader) nameLists(lists []nameList, found func(list nameList, index int)) {
	known := fields{}
	for _, list := range lists {
		name := func() {
			p := r.place(r.text(), list.isRow)
			if r.err == nil {
				found(list, p.Index)
			}
		}
		known[list.key] = func() { r.array(name) }
	}
	r.record(known)
}

func (r *reader) convexity() *fileConvexity {
	c := &fileConvexity{}
	kernelVector := func() {
		r.record(fields{
			"drop":   func() { c.Drops = append(c.Drops, r.place(r.text(), false).Index) },
			"vector": func() { c.Kernel = append(c.Kernel, r.sparse()) },
		}, "drop", "vector")
		if len(c.Kernel) > len(r.model.Columns) {
			r.fail("the kernel has more vectors than the model has columns")
		}
	}
	factorColumn := func() {
		v := r.sparse()
		if len(v.Columns) > 0 {
			c.Factor = append(c.Factor, v)
		}
	}
	scale := func() {
		c.Scale = r.sparse()
		if slices.ContainsFunc(c.Scale.Values, func(x big.Int) bool { return x.Sign() <= 0 }) {
			r.fail("a scale is not positive")
		}
	}
	r.record(fields{
		"kernel": func() { r.array(kernelVector) },
		"factor": func() { r.array(factorColumn) },
		"scale":  scale,
	})
	return c
}

func (r *reader) sparse() (v sparseValues) {
	r.byName(false, func(j int) {
		v.Columns, v.Values = append(v.Columns, j), append(v.Values, big.Int{})
		text, negative := r.integer(r.text())
		r.parser.Start(&v.Values[len(v.Values)-1], text, negative)
		r.parser.Wait() // the next append may move the number
	})
	return v
}

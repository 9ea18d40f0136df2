package certify

import (
	"errors"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/uso-exact/uso/model"
)

// Read reads a certificate for m, full or compact, from untrusted JSON. It
// proves nothing: [Check] says whether the certificate is true.
//
// A file that is broken, ambiguous or past a limit gives an error that wraps
// [ErrMalformed]. One that is seen to be false while it is read, as by naming a
// column that m lacks or a sink that its level does not prove, gives a [*Rejection].
//
// Exact solutions grow with their model, so some limits do too. Let D be the
// number of digits in all the model's numerators and denominators. The integers
// in a true term of power p have at most B = 4(max(p, 0) + 2)D digits, and the
// limits lie above that:
//
//   - An integer may have 2,000,000 digits, or B if that is more. A string may
//     be twice as long, plus 8 bytes.
//   - The common denominator of a term's x or y may be B + 100,000 digits longer
//     than its longest denominator.
//   - The objective's numerator or denominator, whichever is shorter, may have
//     500,000 digits, or the B of term 0 if that is more. It is first put over
//     the denominator of term 0, if that shortens it.
//   - There may be 10,000 terms, 64 levels of nesting, and one kernel vector for
//     each column.
//   - The terms may take 256 MiB of memory, plus 1 KiB for each column and row,
//     plus 16 times the length of the file's strings.
func Read(r io.Reader, m *model.Model) (c *Certificate, err error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if r == nil {
		return nil, errors.New("certify: the reader is nil")
	}
	text, err := newScanner(r)
	if err != nil {
		return nil, err
	}
	in := newReader(text, m)
	defer func() {
		in.parser.Wait()
		switch cause := recover().(type) {
		case nil:
		case readFailure:
			err = cause.error
		default:
			panic(cause)
		}
	}()
	return in.certificate(), nil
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

func newReader(text scanner, m *model.Model) *reader {
	in := &reader{
		scanner:     text,
		model:       m,
		columns:     make(map[string]int, len(m.Columns)),
		rows:        make(map[string]int, len(m.Rows)),
		lastObject:  make([]int, max(len(m.Columns), len(m.Rows))),
		modelDigits: digitsOf(m),
	}
	in.allowTerm(constantTerm)
	for j := range m.Columns {
		in.columns[m.Columns[j].Name] = j
	}
	for i := range m.Rows {
		in.rows[m.Rows[i].Name] = i
	}
	return in
}

func (r *reader) certificate() *Certificate {
	c := &Certificate{}
	var format string
	var num, den big.Int
	var terms []*sparseTerm
	present := r.record(fields{
		"format":    func() { format = r.oneOf("format", fullFormat, compactFormat) },
		"status":    func() { c.Status = Status(r.oneOf("status", "optimal", "infeasible", "unbounded")) },
		"proves":    func() { c.Proves, _ = ParseLevel(r.oneOf("proof level", "answer", "shortest", "sink")) },
		"objective": func() { r.parser.Start(&den, r.fraction(&num, r.text()), false) },
		"crossed":   func() { c.Crossed = r.crossed() },
		"sink":      func() { c.Sink = r.sink() },
		"basis":     func() { c.Basis = r.basis() },
		"convexity": func() { c.Convexity = r.convexity() },
		"terms":     func() { r.array(func() { terms = append(terms, r.term(len(terms))) }) },
		"comment":   r.skipValue,
		"note":      r.skipValue,
	}, "format", "status", "proves")
	r.parser.Wait()
	r.checkKeys(c, format, present)
	c.Terms = r.expand(terms)
	if slices.Contains(present, "objective") {
		c.Objective = r.lowestTerms(&num, &den, c.Terms)
	}
	return c
}

// checkKeys makes sure that the file has all that its claim needs, and nothing
// that the checker would pass over.
func (r *reader) checkKeys(c *Certificate, format string, present []string) {
	needed, foreign := "terms", []string{"basis"}
	if format == compactFormat {
		needed, foreign = "basis", []string{"terms", "convexity", "crossed"}
	}
	for _, key := range foreign {
		if slices.Contains(present, key) {
			r.fail("the format %s has no key %q", format, key)
		}
	}
	if c.Crossed == nil {
		r.require(present, needed)
	}
	if r.more() {
		r.fail("text follows the certificate")
	}

	hasSink, hasObjective := slices.Contains(present, "sink"), slices.Contains(present, "objective")
	switch {
	case c.Proves == Sink && !hasSink:
		stop(reject("the level is given as sink, but no sink is"))
	case c.Proves != Sink && hasSink:
		stop(reject("a sink is given, but the level %s does not prove it", c.Proves))
	case c.Status == Optimal && !hasObjective:
		stop(reject("the status is given as optimal, but no objective is"))
	case c.Status != Optimal && hasObjective:
		stop(reject("an objective is given, but an %s model has none", c.Status))
	}
}

func (r *reader) oneOf(what string, choices ...string) string {
	text := string(r.text())
	if !slices.Contains(choices, text) {
		last := len(choices) - 1
		r.fail("unknown %s %.40q: want %s or %s", what, text, strings.Join(choices[:last], ", "), choices[last])
	}
	return text
}

// place looks a name up.
func (r *reader) place(name []byte, isRow bool) Place {
	names := r.columns
	if isRow {
		names = r.rows
	}
	index, found := names[string(name)]
	p := Place{isRow, index}
	if !found {
		stop(reject("line %d: the model has no %s %.80q", r.line, p.kind(), name))
	}
	return p
}

// byName reads an object whose keys are distinct columns, or rows.
func (r *reader) byName(isRow bool, value func(index int)) {
	r.objects++
	r.object(func(name []byte) {
		p := r.place(name, isRow)
		if r.lastObject[p.Index] == r.objects {
			r.fail("the %s %q is given twice", p.kind(), name)
		}
		r.lastObject[p.Index] = r.objects
		value(p.Index)
	})
}

func (r *reader) crossed() (p *Place) {
	present := r.record(fields{
		"column": func() { p = new(r.place(r.text(), false)) },
		"row":    func() { p = new(r.place(r.text(), true)) },
	})
	if len(present) != 1 {
		r.fail(`"crossed" must name one column or one row`)
	}
	return p
}

func (r *reader) sink() Vertex {
	released := r.allSides(0)
	r.nameLists(sinkLists[:], func(list nameList, index int) { released.sides(list.isRow)[index] |= list.side })
	return released
}

func (r *reader) basis() *Basis {
	held := r.allSides(model.LowerSide)
	r.nameLists(basisLists[:], func(list nameList, index int) { held.sides(list.isRow)[index] = list.side })
	return new(Basis(held))
}

// allSides gives every column the same sides, and the rows none.
func (r *reader) allSides(ofColumns model.Sides) Vertex {
	columns := slices.Repeat([]model.Sides{ofColumns}, len(r.model.Columns))
	return Vertex{Columns: columns, Rows: make([]model.Sides, len(r.model.Rows))}
}

// nameLists reads an object of lists, and calls found for each name in them.
func (r *reader) nameLists(lists []nameList, found func(list nameList, index int)) {
	known := fields{}
	for _, list := range lists {
		name := func() { found(list, r.place(r.text(), list.isRow).Index) }
		known[list.key] = func() { r.array(name) }
	}
	r.record(known)
}

func (r *reader) convexity() *Convexity {
	c := &Convexity{}
	kernelVector := func() {
		var v KernelVector
		r.record(fields{
			"drop":   func() { v.Drop = r.place(r.text(), false).Index },
			"vector": func() { v.Sparse = r.sparse() },
		}, "drop", "vector")
		c.Kernel = append(c.Kernel, v)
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

func (r *reader) sparse() (v Sparse) {
	r.byName(false, func(j int) {
		v.Columns, v.Values = append(v.Columns, j), append(v.Values, big.Int{})
		text, negative := r.integer(r.text())
		r.parser.Start(&v.Values[len(v.Values)-1], text, negative)
		r.parser.Wait() // the next append may move the number
	})
	return v
}

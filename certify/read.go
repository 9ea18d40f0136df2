package certify

import (
	"context"
	"errors"
	"io"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Read reads a certificate for m from untrusted JSON; [Check] says whether it
// is true. A file that is broken or passes a limit gives an error that wraps
// [ErrMalformed]. One that is seen to be false while it is read, as by naming
// a column that m lacks or skipping a power, gives a [*Rejection].
func Read(r io.Reader, m *model.Model) (*Certificate, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if r == nil {
		return nil, errors.New("certify: the reader is nil")
	}
	in := newReader(r, m)
	c := in.certificate()
	if in.err != nil {
		return nil, in.err
	}
	return c, nil
}

type reader struct {
	scanner
	converter
	model         *model.Model
	columns, rows map[string]int
	lastObject    []int // for each column and row, the last object that named it
	objects       int
	modelDigits   int
	maxDigits     int
}

func newReader(r io.Reader, m *model.Model) *reader {
	in := &reader{
		scanner: scanner{in: asUTF8(r), line: 1}, model: m,
		columns: make(map[string]int, len(m.Columns)), rows: make(map[string]int, len(m.Rows)),
		lastObject: make([]int, max(len(m.Columns), len(m.Rows))), modelDigits: digitsOf(m),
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
	var objective, objectiveDen big.Int
	var terms []*sparseTerm
	present := r.record(fields{
		"format": func() {
			if format := r.text(); string(format) != formatName {
				r.fail("unknown format %.40q: want %q", format, formatName)
			}
		},
		"status": func() {
			if c.Status = Status(r.text()); !c.Status.isKnown() {
				r.fail("unknown status %.40q: want optimal, infeasible or unbounded", c.Status)
			}
		},
		"proves": func() {
			var err error
			if c.Proves, err = ParseLevel(string(r.text())); err != nil {
				r.fail("%v", err)
			}
		},
		"objective": func() { r.start(&objectiveDen, r.fraction(&objective, r.text()), false) },
		"crossed":   func() { c.Crossed = r.crossed() },
		"sink":      func() { c.Sink = r.sink() },
		"convexity": func() { c.Convexity = r.convexity() },
		"terms":     func() { r.array(func() { terms = append(terms, r.term(len(terms))) }) },
	}, "format", "status", "proves")
	r.wait()
	if c.Crossed == nil {
		r.require(present, "terms")
	}
	if r.err == nil {
		r.expectEnd()
	}
	if c.Proves != Sink {
		c.Sink = Vertex{}
	} else if !slices.Contains(present, "sink") {
		r.stop(reject("the level is given as sink, but no sink is"))
	}
	if c.Status == Optimal && !slices.Contains(present, "objective") {
		r.stop(reject("the status is given as optimal, but no objective is"))
	}
	if c.Terms = r.expand(terms); r.err == nil && c.Status == Optimal {
		r.setObjective(c, &objective, &objectiveDen)
	}
	return c
}

// setObjective reduces num/den, which can take minutes if both are very long.
// Such a fraction must first prove true: then the model, not the file, decides
// the length of its lowest terms, and with it the time.
func (r *reader) setObjective(c *Certificate, num, den *big.Int) {
	if min(num.BitLen(), den.BitLen()) > gcdBits {
		r.stop(checkClaim(context.Background(), r.model, c, num, den))
	}
	if r.err == nil {
		c.Objective = rational.FromFraction(num, den)
	}
}

// place looks a name up. After an error the index is not to be used.
func (r *reader) place(name []byte, isRow bool) Place {
	names := r.columns
	if isRow {
		names = r.rows
	}
	index, found := names[string(name)]
	p := Place{isRow, index}
	if !found {
		r.stop(reject("line %d: the model has no %s %.80q", r.line, p.kind(), name))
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
	v := Vertex{Columns: make([]model.Sides, len(r.model.Columns)), Rows: make([]model.Sides, len(r.model.Rows))}
	lists := fields{}
	for _, list := range sinkLists {
		lists[list.key] = func() {
			r.array(func() {
				if p := r.place(r.text(), list.isRow); r.err == nil {
					v.sides(p.IsRow)[p.Index] |= list.side
				}
			})
		}
	}
	r.record(lists)
	return v
}

func (r *reader) convexity() *Convexity {
	c := &Convexity{}
	kernelVector := func() {
		var v KernelVector
		r.record(fields{
			"drop":   func() { v.Drop = r.place(r.text(), false).Index },
			"vector": func() { v.Sparse = r.sparse() },
		}, "drop", "vector")
		if c.Kernel = append(c.Kernel, v); len(c.Kernel) > len(r.model.Columns) {
			r.fail("the kernel has more vectors than the model has columns")
		}
	}
	factorColumn := func() {
		if v := r.sparse(); len(v.Columns) > 0 {
			c.Factor = append(c.Factor, v)
		}
	}
	r.record(fields{
		"kernel": func() { r.array(kernelVector) },
		"factor": func() { r.array(factorColumn) },
		"scale": func() {
			c.Scale = r.sparse()
			if slices.ContainsFunc(c.Scale.Values, func(x big.Int) bool { return x.Sign() <= 0 }) {
				r.fail("a scale is not positive")
			}
		},
	})
	return c
}

func (r *reader) sparse() (v Sparse) {
	r.byName(false, func(j int) {
		v.Columns, v.Values = append(v.Columns, j), append(v.Values, big.Int{})
		digits, negative := r.digits(r.text())
		r.start(&v.Values[len(v.Values)-1], digits, negative)
		r.wait() // the next append may move the number
	})
	return v
}

package report

import (
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// A listing is a vector with the names of its entries.
type listing struct {
	title  string
	mark   string // whether it is certified, where that needs saying
	key    string // in JSON
	name   func(i int) string
	values rational.Vector
	sparse bool // its zeros are of no interest

	leftOut int // how many entries would follow the values
}

// byColumn returns the listing of a vector with an entry for each column.
func (p *page) byColumn(key, title string, values rational.Vector) listing {
	return listing{key: key, title: title, values: values, name: func(j int) string { return p.model.Columns[j].Name }}
}

// byRow is byColumn for the rows.
func (p *page) byRow(key, title string, values rational.Vector) listing {
	return listing{key: key, title: title, values: values, name: func(i int) string { return p.model.Rows[i].Name }}
}

// nonZero returns the listing without its zeros.
func (l listing) nonZero() listing {
	l.sparse = true
	return l
}

// applicable returns the listings that have something to show.
func applicable(all ...listing) []listing {
	return slices.DeleteFunc(all, func(l listing) bool { return l.values.Len() == 0 || l.sparse && l.values.IsZero() })
}

// places returns the indices of the entries, without the zeros if so asked.
func (l listing) places(skipZeros bool) []int {
	return sparse.Where(l.values.Len(), func(i int) bool { return !skipZeros || l.values.Num[i].Sign() != 0 })
}

// fractions returns every entry exactly, or nil if ctx ends and they are too
// long to be written out in a moment.
func (l listing) fractions(ctx context.Context) []string {
	const mostBitsAfterStop = 8 << 20
	bits := 0
	for _, i := range l.places(true) {
		bits += l.values.Num[i].BitLen()
	}
	if bits <= mostBitsAfterStop {
		return vectors.Fractions(ctx, l.values)
	}
	all, _ := machine.Await(ctx, func() ([]string, error) { return vectors.Fractions(ctx, l.values), nil })
	return all
}

// list prints each entry's name and decimal, and its fraction where that says more.
func (p *page) list(l listing) {
	n := l.values.Len()
	places := l.places(l.sparse || p.shown(n) < n)
	title := l.title
	if len(places) < n && !l.sparse {
		title += fmt.Sprintf(" (%d of %d are not zero)", len(places), n)
	}
	if len(places) == 0 {
		p.section("%s: all %d are zero.", l.title, n)
		return
	}
	p.section("%s", strings.TrimSpace(title+": "+l.mark))
	exact := func(i int) string { return vectors.ShortFraction(l.values, i, p.fractionDigits()) }
	if p.Whole {
		all := l.fractions(p.ctx)
		if all != nil {
			exact = func(i int) string { return all[i] }
		} else {
			p.printf("  (The run was stopped, so long fractions are left out.)\n")
		}
	}
	p.table(len(places), func(line int) []string {
		i := places[line]
		cells := []string{Printable(l.name(i)), l.values.Decimal(i, p.digits()), exact(i)}
		if cells[1] == cells[2] {
			return cells[:2]
		}
		return cells
	})
	p.more(l.leftOut)
}

// exact maps the names to their fractions. It is null if a stop left no time for them.
func (p *page) exact(l listing) files.JSONValue {
	all := l.fractions(p.ctx)
	if all == nil {
		return nil
	}
	return p.members(l, func(i int) files.JSONValue { return files.Numeral(all[i]) })
}

// approximate maps the names to JSON numbers.
func (p *page) approximate(l listing) iter.Seq[files.Member] {
	return p.members(l, func(i int) files.JSONValue { return json.Number(l.values.Decimal(i, p.digits())) })
}

// members makes each value only as it is written, since there may be millions.
func (p *page) members(l listing, value func(i int) files.JSONValue) iter.Seq[files.Member] {
	return func(yield func(files.Member) bool) {
		for _, i := range l.places(l.sparse) {
			p.isCut = p.Cutoff.Err() != nil
			if p.isCut || !yield(files.Member{Key: l.name(i), Value: value(i)}) {
				return
			}
		}
	}
}

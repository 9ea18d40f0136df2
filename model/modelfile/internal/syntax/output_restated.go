package syntax

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
)

// A Restated is a model as a format states it: with names that the format can
// hold, and with stand-ins after its columns. It refers to the model, since a
// copy of a large one may not fit in memory.
type Restated struct {
	Name, ObjectiveName   string
	Maximize              bool
	ColumnNames, RowNames []string // the stand-ins included
	Quadratic             []model.QuadraticEntry

	source   *model.Model
	rules    NameRules
	standIns []model.Column
}

// Restate applies the rules to m. A constant always gets a stand-in, since
// readers differ on its sign in MPS, and some refuse it in LP files.
func (f *Output) Restate(m *model.Model, rules NameRules) *Restated {
	r := &Restated{Maximize: m.Maximize, Quadratic: m.Quadratic, source: m, rules: rules}
	f.rename(r)
	for i := range m.Rows {
		if r.hasStandIn(m.Rows[i].Bounds) {
			r.Add(standInForRange(i, m.Rows[i].Bounds))
		}
	}
	if !m.Constant.IsZero() {
		r.Add(StandInForConstant(m.Constant))
	}
	return r
}

func (r *Restated) hasStandIn(b model.Bounds) bool {
	return b.Directions() == BothSides && r.rules.Lacks(b)
}

// Add appends a stand-in.
func (r *Restated) Add(c model.Column) {
	r.standIns, r.ColumnNames = append(r.standIns, c), append(r.ColumnNames, c.Name)
}

// Entries returns column j of A.
func (r *Restated) Entries(j int) []model.Entry { return r.unrenamed(j).Entries }

func (r *Restated) unrenamed(j int) *model.Column {
	if own := len(r.source.Columns); j >= own {
		return &r.standIns[j-own]
	}
	return &r.source.Columns[j]
}

// Columns yields the columns in order.
func (r *Restated) Columns(yield func(model.Column) bool) {
	for j, name := range r.ColumnNames {
		column := *r.unrenamed(j)
		if column.Name = name; !yield(column) {
			return
		}
	}
}

// Rows yields the rows in order.
func (r *Restated) Rows(yield func(int, model.Row) bool) {
	for i, name := range r.RowNames {
		row := model.Row{Name: name, Bounds: r.source.Rows[i].Bounds}
		if r.hasStandIn(row.Bounds) {
			row.Upper = row.Lower
		}
		if !yield(i, row) {
			return
		}
	}
}

// Model returns r as a model, which shares the entries of A and Q with the original.
func (r *Restated) Model() *model.Model {
	m := &model.Model{
		Name: r.Name, ObjectiveName: r.ObjectiveName, Maximize: r.Maximize, Quadratic: r.Quadratic,
		Rows: make([]model.Row, len(r.RowNames)),
	}
	m.Columns = slices.AppendSeq(make([]model.Column, 0, len(r.ColumnNames)), r.Columns)
	for i, row := range r.Rows {
		m.Rows[i] = row
	}
	return m
}

// Clp takes names of up to 100 bytes in an LP file, and SoPlex lines of 255 in
// MPS, with two names on each. A mapped name is cut shorter, to leave room for
// a prefix and a number.
const (
	maxName    = 100
	maxRenamed = 90
)

// NameRules say what a format can hold.
type NameRules struct {
	Format   string
	Allows   func(r rune) bool       // in a name
	Reserved func(name string) bool  // for a name of allowed characters; a leading _ must cure it
	Lacks    func(model.Bounds) bool // whether a row with these two sides needs a stand-in
}

// rename gives r names that obey its rules. The objective gets one that no row has.
func (f *Output) rename(r *Restated) {
	m, rules := r.source, r.rules
	r.Name = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) {
			return '_'
		}
		return r
	}, cut(m.Name, maxName))
	if r.Name != m.Name {
		f.Warnf("%s cannot hold the model's name; it becomes %s", rules.Format, files.Quote(r.Name))
	}
	r.ColumnNames = f.renameAll(rules, "column", len(m.Columns), func(j int) string { return m.Columns[j].Name })
	r.RowNames = f.renameAll(rules, "row", len(m.Rows), func(i int) string { return m.Rows[i].Name })
	r.ObjectiveName = Fresh(rules.mend(cmp.Or(m.ObjectiveName, "obj")), r.RowNames)
	if m.ObjectiveName != "" && r.ObjectiveName != m.ObjectiveName {
		f.Warnf("%s cannot hold the objective's name; it becomes %s", rules.Format, files.Quote(r.ObjectiveName))
	}
}

// Fresh returns base, with a number if that is one of the names taken.
func Fresh(base string, taken ...[]string) string {
	used := files.NameSet{}
	for _, list := range taken {
		for _, name := range list {
			if strings.HasPrefix(name, base) {
				used.Add(name)
			}
		}
	}
	return used.Fresh(base)
}

func (f *Output) renameAll(rules NameRules, kind string, count int, nameOf func(int) string) []string {
	all := make([]string, count)
	unfit := 0
	for k := range all {
		if name := nameOf(k); rules.mend(name) == name {
			all[k] = name
		} else {
			unfit++
		}
	}
	if unfit == 0 {
		return all
	}
	used := make(files.NameSet, count)
	for _, name := range all {
		used.Add(name)
	}
	first := slices.Index(all, "")
	for k := first; k < count; k++ {
		if all[k] != "" {
			continue
		}
		all[k] = used.Fresh(cut(rules.mend(nameOf(k)), maxRenamed))
		for isReserved(all[k]) { // ~r with a number appended
			all[k] = used.Fresh("_" + all[k])
		}
	}
	f.Warnf("%s cannot hold %d of the %s names; they are mapped, as %s to %s",
		rules.Format, unfit, kind, files.Quote(nameOf(first)), files.Quote(all[first]))
	return all
}

func (rules NameRules) mend(name string) string {
	mended := strings.Map(func(r rune) rune {
		if !rules.Allows(r) {
			return '_'
		}
		return r
	}, strings.ReplaceAll(name, "'MARKER'", "_MARKER_")) // which QSopt_ex finds anywhere in a line
	if rules.Reserved(mended) || isReserved(mended) {
		mended = "_" + mended
	}
	if len(mended) > maxName {
		return cut(mended, maxRenamed)
	}
	return mended
}

func cut(name string, size int) string {
	return strings.ToValidUTF8(name[:min(len(name), size)], "")
}

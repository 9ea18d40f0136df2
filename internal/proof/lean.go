package proof

import (
	"context"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// The names in this file's output are those of lean/UsoExact/Statement.lean.

const leanPreamble = `-- Written by uso-exact %s. It is about %s, with all variables real,
-- whose JSON form has the SHA-256 hash %x.
-- Check it with "lake env lean FILE" in the folder lean of uso-exact, after "lake build".
-- UsoExact/Statement.lean there defines the words of the theorem, which is at the end.
import UsoExact
open UsoExact
set_option maxRecDepth 1000000
set_option maxHeartbeats 0
`

// A leanFile is the text of a theorem about its model.
type leanFile struct {
	strings.Builder
	model         *model.Model
	columns, rows []string // the names, as literals
}

func writeLean(ctx context.Context, w io.Writer, m *model.Model, c *certify.Certificate, options Options, hash []byte) error {
	if err := fitsKernel(m, c); err != nil {
		return err
	}
	f := &leanFile{
		model:   m,
		columns: sparse.Mapped(modelmath.ColumnNames(m), leanString),
		rows:    sparse.Mapped(modelmath.RowNames(m), leanString),
	}
	fmt.Fprintf(f, leanPreamble, options.Version, options.whichModel(m, leanString), hash)
	f.stateModel()
	f.stateTerms(ctx, c)
	f.stateWitness(c)
	f.stateResult(c)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	_, err := io.WriteString(w, f.String())
	return err
}

// leanString returns a literal for any text. Lean can escape only characters
// below 2¹⁶, which include all that end a line or turn the direction of writing.
func leanString(text string) string {
	var literal strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			literal.WriteString(`\` + string(r))
		case !unicode.IsPrint(r) && r < 1<<16:
			fmt.Fprintf(&literal, `\u%04x`, r)
		default:
			literal.WriteRune(r)
		}
	}
	return `"` + literal.String() + `"`
}

// leanArgument returns x in a form that can follow a function.
func leanArgument(x rational.Number) string {
	text := spell(x)
	if strings.ContainsAny(text, "-/") {
		return "(" + text + ")"
	}
	return text
}

// leanList returns a list that fills lines with the given indent, unless it is short.
func leanList(indent int, items []string) string {
	const width = 100
	if whole := strings.Join(items, ", "); len(whole) <= width/2 {
		return "[" + whole + "]"
	}
	var list strings.Builder
	used := width
	for _, item := range items {
		if used+len(item) >= width {
			list.WriteString("\n" + strings.Repeat(" ", indent-1))
			used = indent
		}
		list.WriteString(" " + item + ",")
		used += len(item) + 2
	}
	return "[" + strings.TrimSuffix(list.String(), ",") + "]"
}

// leanLines returns a list with one item on each line.
func leanLines(items []string) string {
	if len(items) == 0 {
		return "[]"
	}
	return "[\n    " + strings.Join(items, ",\n    ") + "]"
}

func leanBounds(b model.Bounds) (fields string) {
	if b.Lower.Finite {
		fields += ", lower := some " + leanArgument(b.Lower.Value)
	}
	if b.Upper.Finite {
		fields += ", upper := some " + leanArgument(b.Upper.Value)
	}
	return fields
}

func (f *leanFile) stateModel() {
	m := f.model
	var columns, rows, products []string
	coefficients := make([][]string, len(m.Rows))
	for j, column := range m.Columns {
		columns = append(columns, fmt.Sprintf("{ name := %s, cost := %s%s }", f.columns[j], spell(column.Cost), leanBounds(column.Bounds)))
		for _, entry := range column.Entries {
			coefficients[entry.Row] = append(coefficients[entry.Row], f.columns[j]+" ↦ "+spell(entry.Value))
		}
	}
	for i, row := range m.Rows {
		rows = append(rows, fmt.Sprintf("{ name := %s%s, coefficients := %s }", f.rows[i], leanBounds(row.Bounds), leanList(8, coefficients[i])))
	}
	for _, q := range m.Quadratic {
		if q.Value.IsZero() {
			continue // it would join two blocks of Q that the witness treats apart
		}
		products = append(products, fmt.Sprintf("(%s, %s) ↦ %s", f.columns[q.I], f.columns[q.J], spell(factorOf(q))))
	}
	fmt.Fprintf(f, "\nnoncomputable def model : Model where\n  maximize := %t\n  constant := %s\n  columns := %s\n  rows := %s\n  products := %s\n",
		m.Maximize, spell(m.Constant), leanLines(columns), leanLines(rows), leanList(4, products))
}

func (f *leanFile) define(name, kind, value string) {
	fmt.Fprintf(f, "\nnoncomputable def %s : %s := %s\n", name, kind, value)
}

// stateTerms gives a definition of its own to each vector that the theorem names.
func (f *leanFile) stateTerms(ctx context.Context, c *certify.Certificate) {
	var titles [2][2]string // for the x and y of the first two terms
	switch {
	case c.Status == certify.Optimal:
		titles[1] = [2]string{"x", "y"}
	case c.Status == certify.Infeasible && c.Proves >= certify.Shortest:
		titles[0][1] = "shift"
	case c.Status == certify.Unbounded && c.Proves >= certify.Shortest:
		titles[0][0] = "costChange"
	}
	var terms []string
	for t, term := range c.Terms {
		parts := [2]string{leanValues(ctx, f.columns, term.X), leanValues(ctx, f.rows, term.Y)}
		for part := range parts {
			if t < len(titles) && titles[t][part] != "" {
				f.define(titles[t][part], "List (String × Rat)", parts[part])
				parts[part] = titles[t][part]
			}
		}
		terms = append(terms, fmt.Sprintf("Term.mk %s %s", parts[0], parts[1]))
	}
	f.define("terms", "List Term", leanLines(terms))
	if c.Proves == certify.Sink {
		f.define("sink", "Vertex", fmt.Sprintf("{\n  columnLower := %s\n  columnUpper := %s\n  rowLower := %s\n  rowUpper := %s }",
			released(f.columns, c.Sink.Columns, model.LowerSide), released(f.columns, c.Sink.Columns, model.UpperSide),
			released(f.rows, c.Sink.Rows, model.LowerSide), released(f.rows, c.Sink.Rows, model.UpperSide)))
	}
}

func leanValues(ctx context.Context, names []string, v rational.Vector) string {
	var values []string
	for i, fraction := range vectors.Fractions(ctx, v) {
		if v.Num[i].Sign() != 0 {
			values = append(values, names[i]+" ↦ "+fraction)
		}
	}
	return leanList(6, values)
}

func released(names []string, sides []model.Sides, side model.Sides) string {
	var list []string
	for i := range sides {
		if sides[i]&side != 0 {
			list = append(list, names[i])
		}
	}
	return leanList(4, list)
}

func leanSparse(v certify.Sparse) string {
	var entries []string
	for place, j := range v.Columns {
		entries = append(entries, fmt.Sprintf("%d ⇒ %s", j, &v.Values[place]))
	}
	return leanList(6, entries)
}

func (f *leanFile) stateWitness(c *certify.Certificate) {
	if c.Crossed != nil {
		f.define("witness", "Witness", fmt.Sprintf(".crossed %d", modelmath.EntryOf(f.model, *c.Crossed)))
		return
	}
	var witness certify.Convexity
	if c.Convexity != nil {
		witness = *c.Convexity
	}
	var kernel, factor []string
	for _, v := range witness.Kernel {
		kernel = append(kernel, fmt.Sprintf("Sparse.tagged %d %s", v.Drop, leanSparse(v.Sparse)))
	}
	for _, l := range witness.Factor {
		factor = append(factor, "Sparse.tagged 1 "+leanSparse(l))
	}
	f.define("witness", "Witness", fmt.Sprintf(".convexity {\n  kernel := %s\n  scale := %s\n  factor := %s\n  inKernel := true }",
		leanLines(kernel), leanSparse(witness.Scale), leanLines(factor)))
}

// stateResult spells out what Model.Has says about this answer.
func (f *leanFile) stateResult(c *certify.Certificate) {
	var status, claim, shortest string
	switch c.Status {
	case certify.Optimal:
		status = ".optimal " + leanArgument(c.Objective)
		claim = "(model.Optimal (point K x) ∧ model.objective (point K x) = ofRat " + leanArgument(c.Objective) + ")"
		shortest = "model.ShortestOptimum (point K x) (point K y)"
	case certify.Infeasible:
		status, claim, shortest = ".infeasible", "model.Infeasible K", "model.SmallestShift (point K shift)"
	case certify.Unbounded:
		status, claim, shortest = ".unbounded", "model.Unbounded K", "model.SmallestCostChange (point K costChange)"
	}
	level := "." + c.Proves.String()
	if c.Proves >= certify.Shortest {
		claim += " ∧\n    " + shortest
	}
	if c.Proves == certify.Sink {
		level += " sink"
		claim += " ∧\n    model.Sink K sink terms.dropLast"
	}
	f.define("answer", "Answer", fmt.Sprintf("{ status := %s, level := %s, terms }", status, level))
	fmt.Fprintf(f, "\ntheorem result (K : Type) [OrderedField K] :\n    %s :=\n  sound model answer witness (by decide +kernel) K\n\n#print axioms result\n", claim)
}

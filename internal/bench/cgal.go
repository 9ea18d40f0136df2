package bench

import (
	"bytes"
	"context"
	_ "embed" // for the driver
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

//go:embed driver/cgal.cpp
var cgalDriver string

const cgalName = "CGAL"

// cgalTakes reports whether m is a QP that is small enough. CGAL requires that each column's bounds admit a value.
func (s *session) cgalTakes(m *model.Model) bool {
	return s.cgal != "" && !m.IsLinear() && max(len(m.Rows), len(m.Columns)) <= s.CGALMaxSize &&
		!slices.ContainsFunc(m.Columns, model.Column.IsCrossed)
}

// cgalJob writes CGAL's copy of m, and returns the job that solves it.
func (s *session) cgalJob(m *model.Model) (job, error) {
	const input, output = "cgal.in", "cgal.out"
	text, scale := integerProgram(m)
	constant := m.Constant // the job must not hold on to m
	return job{
		runner: cgalName, command: []string{s.cgal, input, output}, limit: s.CGALTimeLimit, output: output, read: readCGAL,
		restore:   func(v rational.Number) string { return v.Quo(scale).Add(constant).String() },
		secondTry: []string{s.cgal, input, output, "unfiltered"},
	}, os.WriteFile(filepath.Join(s.scratch, input), text, 0o600)
}

func readCGAL(e exit) (answer, error) {
	if e.code != 0 {
		return e.failure()
	}
	status, objective, _ := strings.Cut(strings.TrimSpace(string(e.output)), " ")
	return claim(status, objective)
}

// compileDriver returns the driver's program, which it keeps in the user's cache folder.
func (s *session) compileDriver(ctx context.Context) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = s.Out
	}
	if cache, err = filepath.Abs(filepath.Join(cache, "uso-exact")); err != nil {
		return "", err
	}
	program := filepath.Join(cache, "cgal-"+digest(cgalDriver)+".exe")
	if _, err := os.Stat(program); err == nil {
		return program, nil
	}
	if err := os.MkdirAll(cache, 0o777); err != nil {
		return "", err
	}
	scratch, err := os.MkdirTemp(cache, "build-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch)
	s.Notify("compiling the driver for CGAL into " + cache)
	built := filepath.Join(scratch, "cgal.exe")
	cmd := exec.CommandContext(ctx, "g++", "-std=c++17", "-O2", "-DNDEBUG", "-o", built, "-x", "c++", "-", "-lmpfr", "-lgmp")
	cmd.Stdin, cmd.WaitDelay = strings.NewReader(cgalDriver), time.Second/2
	messages, err := cmd.CombinedOutput()
	switch {
	case ctx.Err() != nil:
		return "", context.Cause(ctx)
	case err != nil:
		return "", fmt.Errorf("the driver for CGAL needs g++ and the headers of CGAL, GMP and MPFR: %w\n%.1000s", err, messages)
	}
	return program, os.Rename(built, program)
}

// CGAL computes with integers, so its model must be scaled. Each variable is
// multiplied by the least factor that makes its bounds integers, which divides
// its column. Each row, and the objective, is then multiplied by the least
// factor that clears what is left of the denominators. The opening comment of
// driver/cgal.cpp gives the layout of the text.

// cover grows a factor until it makes v an integer.
func cover(factor *rational.Number, v rational.Number) {
	if product := factor.Mul(v); !product.IsInt() {
		*factor = factor.Mul(rational.FromFraction(product.Den(new(big.Int)), big.NewInt(1)))
	}
}

func coverBounds(factor *rational.Number, b model.Bounds) {
	for _, side := range [...]model.Bound{b.Lower, b.Upper} {
		if side.Finite {
			cover(factor, side.Value)
		}
	}
}

// An integerWriter writes a model with its variables, rows and objective
// multiplied by the least factors that make all data integers.
type integerWriter struct {
	model         *model.Model
	columns, rows []rational.Number // the factors
	objective     rational.Number   // negative for a maximisation

	copies [][]int // by row: its numbers in the text, two for a range and none if it is free
	text   bytes.Buffer
	wide   int // 1 if some number is not a double, and else 0
}

// integerProgram returns the input of the CGAL driver, and the factor on its objective.
func integerProgram(m *model.Model) ([]byte, rational.Number) {
	ones := func(n int) []rational.Number { return slices.Repeat([]rational.Number{one}, n) }
	w := &integerWriter{model: m, columns: ones(len(m.Columns)), rows: ones(len(m.Rows)), objective: one}
	w.findFactors()
	rows := w.writeRows()
	triangle := make([][]model.QuadraticEntry, len(m.Columns))
	for _, q := range m.Quadratic {
		triangle[max(q.I, q.J)] = append(triangle[max(q.I, q.J)], q)
	}
	for j := range m.Columns {
		w.writeColumn(j, triangle[j])
	}
	return fmt.Appendf(nil, "%d %d %d\n%s", len(m.Columns), rows, w.wide, &w.text), w.objective
}

func (w *integerWriter) curvature(q model.QuadraticEntry) rational.Number {
	return q.Value.Quo(w.columns[q.I].Mul(w.columns[q.J]))
}

func (w *integerWriter) findFactors() {
	for j, column := range w.model.Columns {
		coverBounds(&w.columns[j], column.Bounds)
		cover(&w.objective, column.Cost.Quo(w.columns[j]))
		for _, e := range column.Entries {
			cover(&w.rows[e.Row], e.Value.Quo(w.columns[j]))
		}
	}
	for i, row := range w.model.Rows {
		coverBounds(&w.rows[i], row.Bounds)
	}
	for _, q := range w.model.Quadratic {
		cover(&w.objective, w.curvature(q))
	}
	w.objective = modelmath.Signed(w.model, w.objective)
}

// pair writes a small integer and then one of the data.
func (w *integerWriter) pair(label int, v rational.Number) {
	fmt.Fprintf(&w.text, "%d ", label)
	w.number(v)
}

func (w *integerWriter) number(v rational.Number) {
	exact, ok := rational.FromFloat64(v.Float64())
	if !ok || !exact.Equal(v) {
		w.wide = 1
	}
	fmt.Fprintln(&w.text, v)
}

func (w *integerWriter) writeRows() (count int) {
	w.copies = make([][]int, len(w.rows))
	for i, row := range w.model.Rows {
		add := func(relation int, side model.Bound) {
			if side.Finite {
				w.pair(relation, side.Value.Mul(w.rows[i]))
				w.copies[i], count = append(w.copies[i], count), count+1
			}
		}
		if row.IsFixed() {
			add(0, row.Lower)
			continue
		}
		add(1, row.Lower)
		add(-1, row.Upper)
	}
	return count
}

func (w *integerWriter) writeColumn(j int, triangle []model.QuadraticEntry) {
	column, factor := w.model.Columns[j], w.columns[j]
	w.number(column.Cost.Quo(factor).Mul(w.objective))
	for _, side := range [...]model.Bound{column.Lower, column.Upper} {
		if side.Finite {
			w.pair(1, side.Value.Mul(factor))
		} else {
			w.pair(0, rational.Int(0))
		}
	}
	count := 0
	for _, e := range column.Entries {
		count += len(w.copies[e.Row])
	}
	fmt.Fprintln(&w.text, count)
	for _, e := range column.Entries {
		for _, i := range w.copies[e.Row] {
			w.pair(i, e.Value.Quo(factor).Mul(w.rows[e.Row]))
		}
	}
	fmt.Fprintln(&w.text, len(triangle))
	for _, q := range triangle {
		w.pair(min(q.I, q.J), w.curvature(q).Mul(w.objective))
	}
}

package worker

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// stateLetters spell the values of uso.State.
const stateLetters = "BLU"

// errNoProof is wrapped by the errors of a search that failed on a valid model.
var errNoProof = errors.New("no answer was proved")

type solveOptions struct {
	Prove  string     `json:"prove"`
	Method uso.Method `json:"method"`
	Start  *start     `json:"start"`
	Want   []string   `json:"want"`
	Lean   bool       `json:"lean"`

	X         *int            `json:"x"` // for complete, as the exact part of a packedVector
	Duals     *int            `json:"duals"`
	Objective json.RawMessage `json:"objective"`
}

// A start is a basis, a point or a file.
type start struct {
	basis
	ColumnNames []string `json:"column_names"` // of the basis's letters, if they are not in the model's order
	RowNames    []string `json:"row_names"`
	X           array    `json:"x"`
	File        *file    `json:"file"`
}

// A basis has one of the stateLetters for each column and row, in order.
type basis struct {
	Columns string `json:"columns"`
	Rows    string `json:"rows"`
}

func (c *call) solve() error {
	document, err := c.confirmedDocument(c.modelOptions())
	if err != nil {
		return err
	}
	m := document.Model
	options, err := c.optionsFor(document)
	if err != nil {
		return err
	}
	began := time.Now()
	result, err := supervise(c, func(keep func(*uso.Result)) (*uso.Result, error) {
		options.Answered = keep
		return uso.Solve(c.ctx, m, options)
	})
	if err != nil && !machine.Stopped(err) {
		return blame(err)
	}
	s := report.Solution{Model: m, Result: result, Stopped: err, ReadAsInfinite: document.ReadAsInfinite}
	return cmp.Or(c.deliver(s, began), err)
}

func (c *call) optionsFor(document *modelfile.Document) (options uso.Options, err error) {
	options.Method = c.Method
	if options.Prove, err = certify.ParseLevel(cmp.Or(c.Prove, "sink")); err != nil {
		return options, err
	}
	if options.Start, err = c.startingBasis(document); err != nil {
		return options, fmt.Errorf("start: %w", err)
	}
	return options, nil
}

func (c *call) repair() error {
	reading := c.modelOptions()
	reading.Symmetrize = true
	document, err := c.confirmedDocument(reading)
	if err != nil {
		return err
	}
	options := analysis.RepairOptions{Rows: c.Rows, Averaged: document.Averaged}
	if options.Limit, err = optionalNumber(c.Limit, "limit"); err != nil {
		return err
	}
	if options.Options, err = c.optionsFor(document); err != nil {
		return err
	}
	began := time.Now()
	repaired, err := supervise(c, func(keep func(*analysis.Repaired)) (*analysis.Repaired, error) {
		options.Reached = keep
		return analysis.Repair(c.ctx, document.Model, options)
	})
	if repaired == nil {
		return err
	}
	c.reply.Model = arraysOf(repaired.Model)
	s := report.Solution{Model: repaired.Model, Result: repaired.Result, Repair: repaired, Stopped: err}
	s.ReadAsInfinite = document.ReadAsInfinite
	return cmp.Or(
		c.setReport(func(w io.Writer) error { return files.WriteJSON(w, report.RepairMembers(c.ctx, repaired)) }),
		c.deliver(s, began),
		err,
	)
}

// blame marks an error of solving that is not the fault of the request.
func blame(err error) error {
	_, isNonConvex := errors.AsType[*uso.NonConvexError](err)
	if isNonConvex || errors.Is(err, uso.ErrMethod) || errors.Is(err, model.ErrInvalid) {
		return err
	}
	return fmt.Errorf("%w: %w", errNoProof, err)
}

func spell(r *uso.Result) *basis {
	if r == nil || r.Basis == nil {
		return nil
	}
	letters := func(entries []uso.BasisEntry) string {
		text := make([]byte, len(entries))
		for k, e := range entries {
			text[k] = stateLetters[e.State]
		}
		return string(text)
	}
	return &basis{letters(r.Basis.Columns), letters(r.Basis.Rows)}
}

func (c *call) startingBasis(document *modelfile.Document) (*uso.Basis, error) {
	s := c.Start
	switch {
	case s == nil:
		return nil, nil
	case s.File != nil:
		written, err := c.readSolution(s.File)
		if err != nil {
			return nil, err
		}
		return written.Start(document)
	case s.X.isAbsent():
		return s.named(document.Model)
	}
	x, err := decoder{envelope: &c.envelope, binary: true}.numbers(s.X)
	return uso.BasisAt(document.Model, rational.VectorOf(x)), err
}

// named matches the letters to m. Columns and rows without one start as new ones do.
func (s *start) named(m *model.Model) (*uso.Basis, error) {
	if strings.Trim(s.Columns+s.Rows, stateLetters) != "" {
		return nil, errors.New("a basis has only the letters B, L and U")
	}
	columns, rows := s.ColumnNames, s.RowNames
	if columns == nil && rows == nil {
		for _, column := range m.Columns {
			columns = append(columns, column.Name)
		}
		for _, row := range m.Rows {
			rows = append(rows, row.Name)
		}
	}
	return &uso.Basis{Columns: basisEntries(columns, s.Columns), Rows: basisEntries(rows, s.Rows)}, nil
}

func basisEntries(names []string, letters string) []uso.BasisEntry {
	entries := make([]uso.BasisEntry, min(len(names), len(letters)))
	for k := range entries {
		entries[k] = uso.BasisEntry{Name: names[k], State: uso.State(strings.IndexByte(stateLetters, letters[k]))}
	}
	return entries
}

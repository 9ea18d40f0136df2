package worker

import (
	"errors"
	"fmt"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// stateLetters spell the values of uso.State.
const stateLetters = "BLU"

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

// startingBasis sets the start that the request gives as a basis or as a point.
func (c *call) startingBasis(m *model.Model, options *uso.Options) error {
	s := c.Start
	if !s.X.isAbsent() {
		x, err := decoder{envelope: &c.envelope, binary: true}.numbers(s.X)
		if err != nil {
			return fmt.Errorf("start: %w", err)
		}
		options.Start = uso.BasisAt(m, rational.VectorOf(x))
		return nil
	}
	if strings.Trim(s.Columns+s.Rows, stateLetters) != "" {
		return errors.New("start: a basis has only the letters B, L and U")
	}
	// Columns and rows without a letter start as new ones do.
	columns, rows := s.ColumnNames, s.RowNames
	if columns == nil && rows == nil {
		columns, rows = modelmath.ColumnNames(m), modelmath.RowNames(m)
	}
	options.Start = &uso.Basis{Columns: basisEntries(columns, s.Columns), Rows: basisEntries(rows, s.Rows)}
	return nil
}

func basisEntries(names []string, letters string) []uso.BasisEntry {
	entries := make([]uso.BasisEntry, min(len(names), len(letters)))
	for k := range entries {
		entries[k] = uso.BasisEntry{Name: names[k], State: uso.State(strings.IndexByte(stateLetters, letters[k]))}
	}
	return entries
}

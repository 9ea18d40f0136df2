// Package basisfile reads and writes a basis in MPS form, as CPLEX, Clp, SoPlex,
// QSopt_ex and lp_solve do.
//
// The file lists only what differs from the basis of all rows, with every column
// at its lower bound:
//
//	XL column row   the column is basic, and the row is at its lower bound
//	XU column row   the same, with the row at its upper bound
//	UL column       the column is at its upper bound
//	LL column       the column is at its lower bound
//	BS column       the column is basic with no row in exchange, as in a QP
//
// Whatever follows the names, such as the values that Clp adds, is ignored.
package basisfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/internal/format/textfile"
	"github.com/uso-exact/uso/model"
)

// mostWords bounds the words of a line among which names with spaces are sought.
const mostWords = 16

// wordsOf returns the words of a line, or none for a comment.
func wordsOf(line string) []string {
	if strings.HasPrefix(line, "*") {
		return nil
	}
	return strings.Fields(line)
}

// Recognises reports whether text is meant as a basis: it begins with NAME,
// and goes on with an entry or its end.
func Recognises(text string) bool {
	isNamed := false
	for line := range strings.Lines(text) {
		words := wordsOf(line)
		if len(words) == 0 {
			continue
		}
		key := strings.ToUpper(words[0])
		if isNamed {
			return slices.Contains([]string{"XL", "XU", "UL", "LL", "BS", "ENDATA"}, key)
		}
		if key != "NAME" {
			return false
		}
		isNamed = true
	}
	return false
}

// Parse returns the basis of m in a text that [Recognises] has accepted.
// Messages call it name. The model may have changed since the file was written,
// so a name that it lacks only earns a warning. The rows in unnamedRows had no
// name in the model's file, and may have the ones that SoPlex invents.
func Parse(text, name string, m *model.Model, unnamedRows []int, warn func(string)) (*uso.Basis, error) {
	r := newReader(m, unnamedRows)
	number, unknown, firstUnknown := 0, 0, 0
	for line := range strings.Lines(text) {
		number++
		words := wordsOf(line)
		if len(words) == 0 || strings.EqualFold(words[0], "NAME") {
			continue
		}
		if strings.EqualFold(words[0], "ENDATA") {
			if unknown > 0 {
				warn(fmt.Sprintf("%s:%d: a name is not in the model, and is ignored (lines with one: %d)",
					name, firstUnknown, unknown))
			}
			return r.basis, nil
		}
		known, err := r.read(words[0], words[1:min(len(words), mostWords)])
		if err != nil {
			return nil, &textfile.Error{File: name, Line: number, Err: err}
		}
		if !known && unknown == 0 {
			firstUnknown = number
		}
		if !known {
			unknown++
		}
	}
	return nil, &textfile.Error{File: name, Line: number, Err: errors.New("the basis ends without ENDATA")}
}

type reader struct {
	basis         *uso.Basis
	columns, rows map[string]int
}

func newReader(m *model.Model, unnamedRows []int) *reader {
	r := &reader{basis: new(uso.Basis), columns: map[string]int{}, rows: map[string]int{}}
	for j, column := range m.Columns {
		r.columns[spelling(column.Name)] = j
		r.basis.Columns = append(r.basis.Columns, uso.BasisEntry{Name: column.Name, State: uso.AtLower})
	}
	for _, i := range unnamedRows {
		r.rows[fmt.Sprint("C", i+1)] = i // a true name replaces it below
	}
	for i, row := range m.Rows {
		r.rows[spelling(row.Name)] = i
		r.basis.Rows = append(r.basis.Rows, uso.BasisEntry{Name: row.Name, State: uso.Basic})
	}
	return r
}

// spelling returns a name as one line can hold it.
func spelling(name string) string { return strings.Join(strings.Fields(name), " ") }

// read applies one line, and reports whether the model has its names.
func (r *reader) read(key string, words []string) (known bool, err error) {
	switch strings.ToUpper(key) {
	case "XL":
		return r.exchange(words, uso.AtLower)
	case "XU":
		return r.exchange(words, uso.AtUpper)
	case "LL":
		return r.place(words, uso.AtLower)
	case "UL":
		return r.place(words, uso.AtUpper)
	case "BS":
		return r.place(words, uso.Basic)
	}
	return false, fmt.Errorf("expected XL, XU, LL, UL, BS or ENDATA, not %s", textfile.Quote(key))
}

func (r *reader) place(words []string, state uso.State) (known bool, err error) {
	if len(words) == 0 {
		return false, errors.New("expected the name of a column")
	}
	return setState(r.basis.Columns, r.columns, words, state) > 0, nil
}

func (r *reader) exchange(words []string, state uso.State) (known bool, err error) {
	if len(words) < 2 {
		return false, errors.New("expected the names of a column and a row")
	}
	columnWords := setState(r.basis.Columns, r.columns, words[:len(words)-1], uso.Basic)
	rowWords := setState(r.basis.Rows, r.rows, words[max(columnWords, 1):], state)
	return columnWords > 0 && rowWords > 0, nil
}

// setState gives a state to the entry with the longest name that the words
// begin with. It returns the number of words in that name, or 0 if there is none.
func setState(entries []uso.BasisEntry, places map[string]int, words []string, state uso.State) int {
	for count := len(words); count > 0; count-- {
		if k, ok := places[strings.Join(words[:count], " ")]; ok {
			entries[k].State = state
			return count
		}
	}
	return 0
}

// Write writes b. A row on a bound needs a basic column in exchange, and is left
// out if there are too few.
func Write(w io.Writer, b *uso.Basis) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "NAME          BASIS")
	held := slices.DeleteFunc(slices.Clone(b.Rows), func(row uso.BasisEntry) bool { return row.State == uso.Basic })
	for _, column := range b.Columns {
		name := spelling(column.Name)
		switch {
		case column.State == uso.AtLower:
		case column.State == uso.AtUpper:
			fmt.Fprintf(out, " UL %s\n", name)
		case len(held) == 0:
			fmt.Fprintf(out, " BS %s\n", name)
		default:
			key := "XL"
			if held[0].State == uso.AtUpper {
				key = "XU"
			}
			fmt.Fprintf(out, " %s %-8s  %s\n", key, name, spelling(held[0].Name))
			held = held[1:]
		}
	}
	fmt.Fprintln(out, "ENDATA")
	return out.Flush()
}

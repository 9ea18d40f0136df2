// MERGED: Package basisfile reads and writes a basis in MPS form, as CPLEX, Clp, SoPlex,
// QSopt_ex and lp_solve do. It also reads the form that HiGHS has of its own.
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
// A row with one bound rests on that, whichever of XL and XU it has. Whatever
// follows the names, such as the values that Clp adds, is ignored.

package solutionfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
)

// mostWords bounds the words of a line among which names with spaces are sought.
const mostWords = 16

// basisWordsOf returns the words of a line, or none for a comment.
func basisWordsOf(line string) []string {
	if strings.HasPrefix(line, "*") {
		return nil
	}
	return strings.Fields(line)
}

// IsBasis reports whether text is meant as a basis: it begins with NAME,
// and goes on with an entry or its end.
func IsBasis(text string) bool {
	if isHiGHS(text) {
		return true
	}
	isNamed := false
	for line := range strings.Lines(text) {
		words := basisWordsOf(line)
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

// ParseBasis returns the basis of m in a text that [Recognises] has accepted.
// Messages call it name. The model may have changed since the file was written,
// so a name that it lacks only earns a warning. The rows in unnamedRows had no
// name in the model's file, and may have the ones that SoPlex invents.
func ParseBasis(text, name string, m *model.Model, unnamedRows []int, warn func(string)) (*uso.Basis, error) {
	r := basisNewReader(m, unnamedRows)
	readLine, isComplete := r.readLine, func() bool { return r.hasEnded }
	if isHiGHS(text) {
		h := &basisHighsReader{basisReader: r}
		readLine, isComplete = h.readLine, h.isComplete
	}
	number, unknown, firstUnknown := 0, 0, 0
	for line := range strings.Lines(text) {
		number++
		words := basisWordsOf(line)
		if len(words) == 0 || isComplete() {
			continue
		}
		known, err := readLine(words)
		if err != nil {
			return nil, &files.Error{File: name, Line: number, Err: err}
		}
		if !known {
			unknown, firstUnknown = unknown+1, cmp.Or(firstUnknown, number)
		}
	}
	switch {
	case !isComplete() && isHiGHS(text):
		return nil, &files.Error{File: name, Line: number, Err: errors.New("the basis is cut short")}
	case !isComplete():
		return nil, &files.Error{File: name, Line: number, Err: errors.New("the basis ends without ENDATA")}
	case unknown > 0:
		warn(fmt.Sprintf("%s:%d: a name is not in the model, and is ignored (lines with one: %d)",
			name, firstUnknown, unknown))
	}
	r.restOnTheirBounds(m)
	return r.basis, nil
}

// restOnTheirBounds moves each row that has only one bound to that one.
func (r *basisReader) restOnTheirBounds(m *model.Model) {
	for i, row := range m.Rows {
		if state := &r.basis.Rows[i].State; *state != uso.Basic && row.Lower.Finite != row.Upper.Finite {
			*state = uso.AtLower
			if row.Upper.Finite {
				*state = uso.AtUpper
			}
		}
	}
}

type basisReader struct {
	basis         *uso.Basis
	columns, rows map[string]int
	hasEnded      bool
}

func basisNewReader(m *model.Model, unnamedRows []int) *basisReader {
	r := &basisReader{basis: new(uso.Basis), columns: map[string]int{}, rows: map[string]int{}}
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

// spelling returns a name as one line can hold it, with Go's escapes for what could steer a terminal.
func spelling(name string) string {
	var spelt strings.Builder
	for _, c := range strings.Join(strings.Fields(name), " ") {
		if unicode.IsGraphic(c) {
			spelt.WriteRune(c)
		} else {
			spelt.WriteString(strings.Trim(strconv.QuoteRuneToASCII(c), "'"))
		}
	}
	return spelt.String()
}

// readLine applies one line, and reports whether the model has its names.
func (r *basisReader) readLine(words []string) (known bool, err error) {
	key, words := words[0], words[1:min(len(words), mostWords)]
	switch strings.ToUpper(key) {
	case "NAME":
		return true, nil
	case "ENDATA":
		r.hasEnded = true
		return true, nil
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
	return false, fmt.Errorf("expected XL, XU, LL, UL, BS or ENDATA, not %s", files.Quote(key))
}

func (r *basisReader) place(words []string, state uso.State) (known bool, err error) {
	if len(words) == 0 {
		return false, errors.New("expected the name of a column")
	}
	return setState(r.basis.Columns, r.columns, words, state) > 0, nil
}

func (r *basisReader) exchange(words []string, state uso.State) (known bool, err error) {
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
		if k, ok := places[spelling(strings.Join(words[:count], " "))]; ok {
			entries[k].State = state
			return count
		}
	}
	return 0
}

// WriteBasis writes b, a basis of m. A row on a bound needs a basic column in exchange,
// and is left out if there are too few.
//
// The lines are those that most readers take alike. To lp_solve, XL is the
// right-hand side of any row, so only a ranged row gets XU. Clp skips a line with
// one name, so UL gets the second one that Clp itself writes.
func WriteBasis(w io.Writer, m *model.Model, b *uso.Basis) error {
	if len(b.Rows) != len(m.Rows) {
		return errors.New("the basis is not one of this model")
	}
	var held []int
	for i, row := range b.Rows {
		if row.State != uso.Basic {
			held = append(held, i)
		}
	}
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "NAME          BASIS")
	for _, column := range b.Columns {
		key, second := "UL", "_dummy_"
		switch {
		case column.State == uso.AtLower:
			continue
		case column.State == uso.AtUpper:
		case len(held) == 0:
			key = "BS"
		default:
			row, bounds := b.Rows[held[0]], m.Rows[held[0]].Bounds
			key, second, held = "XL", spelling(row.Name), held[1:]
			if row.State == uso.AtUpper && bounds.Lower.Finite && !bounds.IsFixed() {
				key = "XU"
			}
		}
		fmt.Fprintf(out, " %s %-8s  %s\n", key, spelling(column.Name), second)
	}
	fmt.Fprintln(out, "ENDATA")
	return out.Flush()
}

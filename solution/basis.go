// This file reads and writes a basis in MPS form, as CPLEX, Clp, SoPlex, QSopt_ex
// and lp_solve do. That form lists only what differs from the basis of all rows,
// with every column at its lower bound:
//
//	XL column row   the column is basic, and the row is at its lower bound
//	XU column row   the same, with the row at its upper bound
//	UL column       the column is at its upper bound
//	LL column       the column is at its lower bound
//	BS column       the column is basic with no row in exchange, as in a QP
//
// A row with one bound rests on that, whichever of XL and XU it has. Whatever
// follows the names, such as the values that Clp adds, is ignored.
//
// HiGHS has a form of its own, which is only read. It gives a code for each column
// and then each row: in version 1 all on one line, and in version 2 each after its name.

package solution

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// mostWords bounds the words of a line among which names with blanks are sought, since the search is quadratic.
const mostWords = 16

func isHiGHSBasis(text string) bool {
	return hasPrefix(strings.TrimSpace(text), "HiGHS_basis_file v", "HiGHS v")
}

// isBasis reports whether text is meant as a basis: it is HiGHS's, or begins with
// NAME and goes on with an entry or its end.
func isBasis(text string) bool {
	var keys []string
	for line := range strings.Lines(text) {
		if key, _ := cutFirst(line); key != "" && key[0] != '*' {
			keys = append(keys, strings.ToUpper(key))
		}
		if len(keys) == 2 {
			break
		}
	}
	isMPS := len(keys) == 2 && keys[0] == "NAME" && isOneOf(keys[1], "XL", "XU", "UL", "LL", "BS", "ENDATA")
	return isMPS || isHiGHSBasis(text)
}

type basisReader struct {
	scanner
	columns, rows basisPart
	unknown       []int // the lines with a name that the model lacks
	isComplete    bool
}

// A basisPart is the columns or the rows of a basis, with the index of each by its spelling.
type basisPart struct {
	entries []uso.BasisEntry
	index   map[string]int
}

func newBasisPart(names []string, state uso.State) basisPart {
	p := basisPart{make([]uso.BasisEntry, len(names)), make(map[string]int, len(names))}
	for k, name := range names {
		p.entries[k], p.index[spelling(name)] = uso.BasisEntry{Name: name, State: state}, k
	}
	return p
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

// parseBasis reads a basis in either form. The model may have changed since the
// file was written, so a name that it lacks only earns a warning.
func (f *File) parseBasis(d *modelfile.Document) (*uso.Basis, error) {
	r := basisReader{scanner: newScanner(f)}
	r.columns = newBasisPart(modelmath.ColumnNames(d.Model), uso.AtLower)
	r.rows = newBasisPart(modelmath.RowNames(d.Model), uso.Basic)
	for _, i := range d.UnnamedRows {
		name := "C" + strconv.Itoa(i+1) // as SoPlex invents it
		if _, isTaken := r.rows.index[name]; !isTaken {
			r.rows.index[name] = i
		}
	}
	if err := files.Try(r.readLines); err != nil {
		return nil, err
	}
	if len(r.unknown) > 0 {
		f.warn(fmt.Sprintf("%s:%d: a name is not in the model, and is ignored (lines with one: %d)",
			f.name, r.unknown[0], len(r.unknown)))
	}
	for i, row := range d.Model.Rows { // a row with one bound rests on that
		if state := &r.rows.entries[i].State; *state != uso.Basic && row.Lower.Finite != row.Upper.Finite {
			*state = uso.AtLower
			if row.Upper.Finite {
				*state = uso.AtUpper
			}
		}
	}
	return &uso.Basis{Columns: r.columns.entries, Rows: r.rows.entries}, nil
}

func (r *basisReader) readLines() {
	read, ifIncomplete := r.readMPSLine, "the basis ends without ENDATA"
	if isHiGHSBasis(r.text) {
		read, ifIncomplete = (&highsBasisReader{basisReader: r}).readLine, "the basis is cut short"
	}
	last := 0
	r.eachLine(func(line string) {
		last = r.Line
		if line[0] != '*' && !r.isComplete {
			read(strings.Fields(line))
		}
	})
	r.Line = last
	if !r.isComplete {
		r.Fail("%s", ifIncomplete)
	}
}

func (r *basisReader) readMPSLine(words []string) {
	states := map[string]uso.State{
		"XL": uso.AtLower, "XU": uso.AtUpper, "LL": uso.AtLower, "UL": uso.AtUpper, "BS": uso.Basic,
	}
	key, names, isKnown := strings.ToUpper(words[0]), words[1:min(len(words), mostWords)], true
	switch key {
	case "NAME":
	case "ENDATA":
		r.isComplete = true
	case "LL", "UL", "BS":
		if len(names) == 0 {
			r.Fail("expected the name of a column")
		}
		isKnown = r.columns.set(names, states[key]) > 0
	case "XL", "XU":
		if len(names) < 2 {
			r.Fail("expected the names of a column and a row")
		}
		columnWords := r.columns.set(names[:len(names)-1], uso.Basic)
		isKnown = r.rows.set(names[max(columnWords, 1):], states[key]) > 0 && columnWords > 0
	default:
		r.Fail("expected XL, XU, LL, UL, BS or ENDATA, not %s", files.Quote(words[0]))
	}
	if !isKnown {
		r.unknown = append(r.unknown, r.Line)
	}
}

// set gives a state to the entry with the longest name that the words begin
// with. It returns the number of words in that name, or 0 if there is none.
func (p basisPart) set(words []string, state uso.State) int {
	for count := len(words); count > 0; count-- {
		if k, ok := p.index[spelling(strings.Join(words[:count], " "))]; ok {
			p.entries[k].State = state
			return count
		}
	}
	return 0
}

type highsBasisReader struct {
	*basisReader
	hasNames bool
	current  basisPart
	met, due int // how many entries of the current part are read, and how many the file has
	parts    int
}

func (h *highsBasisReader) readLine(words []string) {
	last := len(words) - 1
	switch {
	case h.met < h.due && h.hasNames:
		h.readCodes(strings.Join(words[:last], " "), words[last:])
	case h.met < h.due:
		h.readCodes("", words[:min(len(words), h.due-h.met)])
	case isOneOf(words[0], "HiGHS", "HiGHS_basis_file"):
		h.hasNames = words[last] != "v1"
	case words[0] == "Valid":
	case words[0] == "None":
		h.Fail("HiGHS had no basis to write")
	case len(words) == 3 && isOneOf(words[1], "Columns", "Rows"):
		count, err := strconv.Atoi(words[2])
		if err != nil {
			h.Fail("%s is not a count", files.Quote(words[2]))
		}
		h.current = map[string]basisPart{"Columns": h.columns, "Rows": h.rows}[words[1]]
		h.met, h.due, h.parts = 0, count, h.parts+1
	default:
		h.unexpected(strings.Join(words, " "))
	}
	h.isComplete = h.parts == 2 && h.met >= h.due
}

// readCodes goes by the position if the name is not the model's and the count is, since HiGHS invents names.
func (h *highsBasisReader) readCodes(name string, codes []string) {
	states := map[string]uso.State{"0": uso.AtLower, "1": uso.Basic, "2": uso.AtUpper, "3": uso.AtLower, "4": uso.AtLower}
	k, isKnown := h.current.index[spelling(name)]
	if !isKnown || name == "" {
		k, isKnown = h.met, h.due == len(h.current.entries)
	}
	h.met += len(codes)
	if !isKnown {
		h.unknown = append(h.unknown, h.Line)
	}
	for n, code := range codes {
		if state, ok := states[code]; !ok {
			h.Fail("expected a status from 0 to 4, not %s", files.Quote(code))
		} else if isKnown {
			h.current.entries[k+n].State = state
		}
	}
}

// WriteMPSBasis writes b, a basis of m, in MPS form, for [File.Start] or another
// solver to read. A row on a bound needs a basic column in exchange, and is left
// out if there are too few.
//
// The lines are those that most readers take alike. To lp_solve, XL is the
// right-hand side of any row, so only a ranged row gets XU. Clp skips a line with
// one name, so UL gets the second one that Clp itself writes.
func WriteMPSBasis(w io.Writer, m *model.Model, b *uso.Basis) error {
	if m == nil || b == nil {
		return errors.New("the model or the basis is nil")
	}
	if len(b.Rows) != len(m.Rows) {
		return errors.New("the basis is not one of this model")
	}
	held := sparse.Where(len(b.Rows), func(i int) bool { return b.Rows[i].State != uso.Basic })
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

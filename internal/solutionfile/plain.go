package solutionfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/rational"
)

// plainReader reads what people, scripts and spreadsheets write: lists of values
// with or without names, and comments that give the status and the objective and
// begin further lists. That covers Gurobi's .sol files, and MIPLIB's.
type plainReader struct {
	*reader
	list *vector        // that the lines belong to
	body []numberedLine // of that list, so far
}

type numberedLine struct {
	number int
	text   string
}

// scriptStyle is for what a script wrote down of any solver's answer.
func scriptStyle(format string) style {
	return style{format: format, precision: precision{digits: doubleDigits}, rangeColumns: []string{"Rg"}}
}

// isORTools recognises MIPLIB's layout with every number as C's %g prints it.
func isORTools(text string) bool {
	const printedDigits = 6
	for line := range strings.Lines(text) {
		_, fields, _ := cutFields(strings.TrimSpace(line), 1)
		if fields == nil {
			continue
		}
		mantissa, _, _ := strings.Cut(fields[0], "e")
		digits := strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "-0")
		if len(digits) > printedDigits || strings.Contains(digits, "/") {
			return false
		}
	}
	return strings.HasPrefix(firstLine(text), "=obj=")
}

func readPlain(r *reader) error {
	switch {
	case Writer(r.text) == "gurobi":
		r.begin(gurobiStyle("Gurobi"))
	case isORTools(r.text):
		r.begin(style{format: "OR-Tools", precision: precision{digits: 6}})
	default:
		r.begin(scriptStyle("plain"))
	}
	p := plainReader{reader: r, list: r.unlabelled()}
	if err := r.eachLine(p.readLine); err != nil {
		return err
	}
	return p.endList()
}

func (p *plainReader) readLine(line string) error {
	line = strings.TrimRight(line, ",; \t") // a spreadsheet's empty cells
	objective, isObjective := strings.CutPrefix(line, "=obj=")
	switch {
	case line == "", strings.HasPrefix(line, "sep="):
	case line == "=infeas=":
		p.status = Infeasible
	case isObjective:
		p.x.open()
		return p.stateObjective(objective)
	case strings.HasPrefix(line, "#") && !p.namesEntry(line):
		return p.readComment(strings.TrimSpace(line[1:]))
	default:
		p.body = append(p.body, numberedLine{p.line, line})
	}
	return nil
}

func (p *plainReader) namesEntry(line string) bool {
	name, _, ok := cutPair(line, p.list.names.hasOwn)
	return ok && p.list.names.hasOwn(name)
}

// readComment reads a label and what follows it, after ":", "=" or a blank.
func (p *plainReader) readComment(comment string) error {
	label, value, hasMark := strings.Cut(strings.Replace(comment, "=", ":", 1), ":")
	if !hasMark {
		label, value = p.cutLabel(comment)
	}
	label, value = strings.TrimSpace(label), strings.TrimSpace(value)
	list := p.vectorCalled(label)
	if strings.EqualFold(label, "y") { // that may well be what a script calls its point
		list = nil
	}
	switch {
	case isStatusLabel(label), deniesOptimum(label, value):
		return p.setStatus(value)
	case p.isObjectiveLabel(label) && strings.ContainsAny(value, "0123456789"), p.isObjectiveLabel(label) && isNumber(value):
		number, _ := cutField(value) // a sense or a unit may follow
		if p.columns.hasOwn(label) { // a line of the point that is commented out
			return nil
		}
		return p.stateObjective(number)
	case list != nil && value == "":
		return p.beginList(list)
	case list != nil && list != p.x && strings.ContainsAny(value, "0123456789"):
		line := p.line
		err := p.beginList(list)
		p.body = append(p.body, numberedLine{line, value})
		return err
	case p.isVector(numbersOf(value)):
		return fmt.Errorf("the comment %s holds values that cannot be judged; "+
			"call them duals, reduced costs, activities, slacks, ray or farkas", files.Quote(label))
	}
	return nil
}

// isVector reports whether the words are a number for each column or row. One number alone can be anything.
func (p *plainReader) isVector(words []string) bool {
	fits := len(words) == len(p.model.Columns) || len(words) == len(p.model.Rows)
	return fits && len(words) > 1 && !slices.ContainsFunc(words, func(word string) bool { return !isNumber(word) })
}

// cutLabel splits a comment that has no mark after its label, as in COPT's "Objective value 99".
func (p *plainReader) cutLabel(comment string) (label, value string) {
	isFiller := func(word string) bool { return slices.Contains([]string{"the", "model", "problem", "lp", "is"}, word) }
	words := strings.Join(slices.DeleteFunc(strings.Fields(wordsOf(comment)), isFiller), " ")
	if slices.Contains([]Status{Optimal, Infeasible, Unbounded, NoOptimum}, Status(words)) && p.status == Unstated {
		return "status", comment
	}
	if label, fields, ok := cutFields(comment, 1); ok && isNumber(fields[0]) && p.isObjectiveLabel(label) {
		return label, fields[0]
	}
	before, after, _ := strings.Cut(strings.ToLower(comment), "status ")
	if isStatusLabel(before+"status") && after != "" && (isOneWord(after) || knownStatus(after) != Unstated) {
		return "status", comment[max(len(comment)-len(after), 0):]
	}
	return comment, ""
}

func isOneWord(text string) bool { return len(strings.Fields(text)) == 1 }

// stateObjective is for a file that may state the objective under several labels, which must agree.
func (r *reader) stateObjective(text string) error {
	if r.objective != nil && !r.style.isSame(*r.objective, strings.TrimSpace(text)) {
		return errors.New("the objective is given twice")
	}
	return r.setObjective(text)
}

func (p *plainReader) beginList(list *vector) error {
	heading := p.line
	if err := p.endList(); err != nil {
		return err
	}
	p.line, p.list = heading, list
	list.open()
	return nil
}

func (p *plainReader) endList() error {
	body := p.body
	p.body = nil
	if len(body) > 0 {
		if err := p.readList(p.list, body); err != nil {
			return err
		}
	}
	p.line = 0
	p.list.warnsOfUnlisted = !slices.Contains(p.all(), p.list)
	return nil
}

// readPairs reads lines of a name and a value.
func (r *reader) readPairs(v *vector, lines []numberedLine) error {
	fileStart := firstLine(r.text)
	for _, line := range lines {
		r.line = line.number
		name, number, ok := cutPair(line.text, v.names.hasOwn)
		isFileStart := line.text == fileStart
		isProse := !isNumber(number) || isFileStart && strings.Contains(name, " ")
		if !ok || isProse && !v.names.has(name) {
			err := fmt.Errorf("expected a name and a value, found %s", files.Quote(line.text))
			if isFileStart {
				return fmt.Errorf("not a solution format that is known: %w", err)
			}
			return err
		}
		if err := v.set(name, number); err != nil {
			return err
		}
	}
	return nil
}

// cutPair splits a line at its last blank, "=", ";", "," or ":". Names may hold
// those marks, so it prefers the split that gives a known name, and then a number.
func cutPair(line string, isKnown func(string) bool) (name, number string, ok bool) {
	const known, numeric = 2, 1
	best := -1
	for _, marks := range []string{" \t", "=", ";", ",", ":"} {
		at := strings.LastIndexAny(line, marks)
		if at <= 0 {
			continue
		}
		left, right := strings.TrimSpace(line[:at]), strings.Trim(line[at+1:], " \t\"")
		if marks == ";" || strings.HasSuffix(left, ";") {
			right = withDecimalPoint(right)
		}
		if !isKnown(left) {
			left = strings.Trim(left, " \t=,;:\"")
		}
		merit := 0
		if isKnown(left) {
			merit += known
		}
		if isNumber(right) {
			merit += numeric
		}
		if merit > best {
			name, number, best = left, right, merit
		}
		if best == known+numeric {
			break
		}
	}
	return name, number, best >= 0
}

// withDecimalPoint is for a cell between semicolons, which spreadsheets use where the comma is the decimal mark.
func withDecimalPoint(cell string) string {
	if strings.Count(cell, ",") == 1 && !strings.Contains(cell, ".") {
		return strings.Replace(cell, ",", ".", 1)
	}
	return cell
}

func isNumber(text string) bool {
	_, err := rational.Parse(text)
	return !errors.Is(err, rational.ErrSyntax) || isNotFinite(text)
}

// isPair reports whether a line ends in a number.
func isPair(line string) bool {
	_, fields, ok := cutFields(line, 1)
	return ok && isNumber(fields[0])
}

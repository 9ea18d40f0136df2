// A plain file is what people, scripts and spreadsheets write: lists of values, and
// comments that give the status and the objective and begin further lists. That
// covers Gurobi's .sol files, and MIPLIB's. This file reads the comments, and
// read_table.go the lists between them.

package solution

import (
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
)

// scriptStyle is for what a script wrote down of any solver's answer.
func scriptStyle(format string) style {
	return style{format: format, digits: doubleDigits, rangePrefixes: []string{"Rg"}}
}

func readPlain(r *reader) {
	r.style = scriptStyle(plainFormat)
	// OR-Tools has MIPLIB's layout, with every number as C's %g prints it.
	if strings.HasPrefix(firstLine(r.text), "=obj=") && lastLineFunc(r.text, endsInLongNumber) == "" {
		r.style = style{format: "OR-Tools", digits: printfDigits}
	}
	r.readLists()
}

func endsInLongNumber(line string) bool {
	name, number := cutLast(line)
	mantissa, _, _ := strings.Cut(number, "e")
	digits := strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "-0")
	return name != "" && (len(digits) > printfDigits || strings.Contains(digits, "/"))
}

type plainReader struct {
	*reader
	current *list          // the list that the lines belong to
	body    []numberedLine // its lines so far
}

func (r *reader) readLists() {
	p := plainReader{reader: r, current: r.unlabelled()}
	r.eachLine(p.readLine)
	p.current.readLines(p.body)
}

func (p *plainReader) readLine(line string) {
	line = strings.TrimRight(line, ",; \t") // a spreadsheet's empty cells
	objective, isObjective := strings.CutPrefix(line, "=obj=")
	switch {
	case line == "", strings.HasPrefix(line, "sep="):
	case line == "=infeas=":
		p.status = Infeasible
	case isObjective:
		p.x.open()
		p.stateObjective(objective)
	case strings.HasPrefix(line, "#") && !p.current.isEntry(line):
		p.readComment(strings.TrimSpace(line[1:]))
	default:
		p.body = append(p.body, numberedLine{p.Line, line})
	}
}

// readComment reads a label and what follows it, after ":", "=" or a blank.
func (p *plainReader) readComment(comment string) {
	label, value, hasMark := strings.Cut(strings.Replace(comment, "=", ":", 1), ":")
	if !hasMark {
		label, value = p.cutLabel(comment)
	}
	label, value = strings.TrimSpace(label), strings.TrimSpace(value)
	v, hasDigits := p.listCalled(label), strings.ContainsAny(value, "0123456789")
	if strings.EqualFold(label, "y") { // that may well be what a script calls its point
		v = nil
	}
	switch {
	case isStatusLabel(label), isDenialOfOptimum(label, value):
		p.stateStatus(value)
	case (hasDigits || isNumber(value)) && p.isObjectiveLabel(label):
		number, _ := cutFirst(value)  // a sense or a unit may follow
		if !p.columns.hasOwn(label) { // or else it is a line of the point that is commented out
			p.stateObjective(number)
		}
	case v != nil && value == "":
		p.beginList(v, nil)
	case v != nil && v != p.x && hasDigits:
		p.beginList(v, []numberedLine{{p.Line, value}})
	case p.isVector(numbersOf(value)):
		p.Fail("the comment %s holds values that cannot be judged; "+
			"call them duals, reduced costs, activities, slacks, ray or farkas", files.Quote(label))
	}
}

// beginList reads the list that has ended, and goes on with v and its first lines.
func (p *plainReader) beginList(v *list, body []numberedLine) {
	p.current.readLines(p.body)
	p.current, p.body = v, body
	v.open()
}

// isVector reports whether the words are a number for each column or row. One number alone can be anything.
func (p *plainReader) isVector(words []string) bool {
	fits := isOneOf(len(words), len(p.model.Columns), len(p.model.Rows))
	return fits && len(words) > 1 && !slices.ContainsFunc(words, func(word string) bool { return !isNumber(word) })
}

// cutLabel splits a comment that has no mark after its label, as in COPT's "Objective value 99".
func (p *plainReader) cutLabel(comment string) (label, value string) {
	isFiller := func(word string) bool { return isOneOf(word, "the", "model", "problem", "lp", "is") }
	words := strings.Join(slices.DeleteFunc(strings.Fields(wordsOf(comment)), isFiller), " ")
	if isOneOf(Status(words), Optimal, Infeasible, Unbounded, NoOptimum) && p.status == Unstated {
		return "status", comment
	}
	if label, number := cutLast(comment); isNumber(number) && p.isObjectiveLabel(label) {
		return label, number
	}
	before, after, _ := strings.Cut(strings.ToLower(comment), "status ")
	if isStatusLabel(before+"status") && (len(strings.Fields(after)) == 1 || after != "" && knownStatus(after) != "") {
		return "status", comment[max(len(comment)-len(after), 0):]
	}
	return comment, ""
}

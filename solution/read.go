package solution

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// ReadOptions adjust reading. The zero value is right for most files.
type ReadOptions struct {
	// Digits is the number of significant digits to which decimals were
	// rounded. Zero means as many as the format is known to print.
	Digits int
	// Warn, if not nil, hears of assumptions that reading had to make.
	Warn func(message string)
	// Log is the text that the solver printed. The files of glpsol and SoPlex
	// may hold no status, which is then taken from here.
	Log string
	// Holds says what the values are that the file does not label, as in a
	// bare vector. The zero value is the point.
	Holds Vector
}

// A File is the text of a solution. Reading it comes before [File.Parse], since
// the solver that wrote it decides how its model is best read.
type File struct {
	name, text string
	options    ReadOptions
}

// Read reads all of r, which may be compressed and in any encoding that a model
// file may have. Messages call it name.
func Read(r io.Reader, name string, options ReadOptions) (*File, error) {
	text, err := files.ReadText(r, name, options.Warn)
	if err != nil {
		return nil, err
	}
	return &File{name, text, options}, nil
}

// ReadFile is [Read] for the file at path. The path "-" is standard input.
func ReadFile(path string, options ReadOptions) (*File, error) {
	text, err := files.ReadTextFile(path, options.Warn)
	if err != nil {
		return nil, err
	}
	return &File{files.Name(path), text, options}, nil
}

func (f *File) warn(message string) {
	if f.options.Warn != nil {
		f.options.Warn(message)
	}
}

// Dialect returns the dialect of the solver that wrote the file, or "" if the file does not show it.
func (f *File) Dialect() modelfile.Dialect {
	dialect, _ := recognise(withoutColours(f.text))
	return dialect
}

// Parse returns the file's answer to m. It recognises the format by content and
// matches every name against m. Errors read "name:line: cause".
func (f *File) Parse(m *model.Model) (*Solution, error) {
	return f.ParseDocument(&modelfile.Document{Model: m})
}

// ParseDocument is [File.Parse] for a solver that read the document's file. It
// thus knows where that solver saw stand-in columns and had to invent names.
func (f *File) ParseDocument(d *modelfile.Document) (*Solution, error) {
	if d == nil || d.Model == nil {
		return nil, errors.New("the model is nil")
	}
	if strings.TrimSpace(f.text) == "" {
		return nil, &files.Error{File: f.name, Err: errors.New("the file is empty")}
	}
	r := newReader(f, d)
	dialect, read := recognise(r.text)
	var answer *Solution
	err := files.Try(func() {
		read(r)
		answer = r.finish()
	})
	if err == nil {
		return answer, nil
	}
	if errors.Is(err, errSplitColumn) {
		return &Solution{Format: r.format, Status: r.status, flaws: []flaw{{WrongModel, errSplitColumn.Error()}}}, nil
	}
	if kind := foreignKind(r.text, dialect); kind != "" {
		return nil, &files.Error{File: f.name, Err: errors.New("this is " + kind)}
	}
	if fault, ok := errors.AsType[*files.Error](err); ok && errors.Is(err, errUnknownName) && dialect != "" {
		const cause = "the solver was given another model, or read another model out of this one's file"
		fault.Err = fmt.Errorf("%w; %s", fault.Err, cause)
	}
	return nil, err
}

// withoutColours takes out the codes that come with text captured from a terminal.
func withoutColours(text string) string {
	if !strings.Contains(text, "\x1b[") {
		return text
	}
	return regexp.MustCompile(`\x1b\[[0-9;]*m`).ReplaceAllString(text, "")
}

// recognise returns the dialect of the solver that wrote the text, if the text
// gives it away, and the function that reads it.
func recognise(text string) (modelfile.Dialect, func(*reader)) {
	first := firstLine(text)
	has := func(prefixes ...string) bool { return lastLine(text, prefixes...) != "" }
	switch {
	case strings.HasPrefix(first, "Model ") && has("Status ") && has("Proved "):
		return "", readOwnText
	case hasPrefix(first, "<?xml", "<CPLEXSolution"):
		return modelfile.CPLEX, readCPLEX
	case strings.HasPrefix(first, "{") && strings.Contains(text, `"SolutionInfo"`):
		return modelfile.Gurobi, readGurobiJSON
	case strings.HasPrefix(strings.TrimLeft(text, "[ \t\n"), "{"): // an array of numbers is plain, as NumPy's is
		return "", readJSON
	case first == highsStatus:
		return modelfile.HiGHS, readHiGHS
	case first == "Columns" && has("Index "):
		return modelfile.HiGHS, readHiGHSTable
	case hasPrefix(first+" ", "c ", "s ") && has("s bas ", "s ipt ", "s mip "):
		return modelfile.GLPK, readGLPK
	case strings.HasPrefix(first, "Problem:") && has("Non-zeros:"):
		return modelfile.GLPK, readGLPKReport
	case strings.Contains(first, clpHeading):
		return modelfile.Clp, readCLP
	case hasPrefix(first, "status = ", "status OPTIMAL") && !endsInNumber(first):
		return modelfile.QSopt, readQSopt
	case hasPrefix(first, scipStatus, scipObjective), has(scipLogStatus):
		return modelfile.SCIP, readSCIP
	case has(lpSolveObjective, lpSolveColumns, lpSolveNoOptimum), lastLineFunc(text, isLPSolveFailure) != "":
		return modelfile.LPSolve, readLPSolve
	case has(soplexMarks...):
		return modelfile.SoPlex, readSoPlex
	case hasPrefix(first, "# Solution for model", "# Objective value ="):
		return modelfile.Gurobi, readGurobi
	}
	return "", readPlain
}

// foreignKind says what an unreadable text is and what to do instead, if it is
// of a kind that is known but not read. Otherwise it returns "".
func foreignKind(text string, dialect modelfile.Dialect) string {
	const asPlain = `, which is not read; write its columns as lines "name value", or as CSV with those two headings`
	matches := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(text) }
	has := func(prefix string) bool { return lastLine(text, prefix) != "" }
	first := firstLine(text)
	isLog := hasPrefix(first, "SCIP version", "SoPlex version", "Running HiGHS", "GLPSOL",
		"Coin LP version", "Welcome to the CBC")
	switch {
	case has("PROBLEM STATUS") && has("SOLUTION STATUS"), strings.Contains(text, `"Task/solutions"`):
		return "a solution in MOSEK's format" + asPlain
	case has("ROWS") && has("COLUMNS"),
		matches(`(?i)\A(\s*\\.*\n)*\s*(min|max)(imi[sz]e)?\s*[\n:]`) && !endsInNumber(first):
		return "a model, not a solution; the model comes first, and then the solution"
	case has("Problem Statistics") && has("Solution Statistics"), // .prt
		has("ENDATA") && matches(`\A\s*NAME\b.*\n\s*C\s+\S+\s+\S+`), // .slx
		matches(`\A\s*\d+,\s*"[^"\n]*",\s*"[NLGEC]",`):              // .asc
		return "a solution in one of Xpress's formats" + asPlain
	case strings.HasPrefix(first, "HiGHS") && has("# Columns") && has("Valid"),
		strings.HasPrefix(first, "NAME") && has("ENDATA"):
		return "a basis, which holds no values; give the solver's solution file, or start from the basis with solve --start"
	case has("VER ") && has("RTP "):
		return "a proof in the VIPR format, not a solution; give it to \"uso-exact verify\", or give the solver's own solution file"
	case isLog && dialect == "":
		return "a solver's log with no solution in it; " +
			"see whether the solver could read the model, and have it write a solution file"
	case matches(`\n\s*Options\s*\n\s*\d+\s*\n`):
		return "a solution in AMPL's .sol format" + asPlain
	}
	return ""
}

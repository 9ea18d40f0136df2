package mps

import (
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

type section int

const (
	noSection section = iota
	nameSection
	senseSection
	objectiveNameSection
	rowsSection
	columnsSection
	rhsSection
	rangesSection
	boundsSection
	triangleSection // QUADOBJ and QSECTION
	squareSection   // QMATRIX and DMATRIX
	endSection
	sectionCount
)

// sectionOf returns the section that an upper-case keyword opens, and whether
// more may follow the keyword on its line.
func sectionOf(keyword string) (s section, hasArgument bool) {
	switch keyword {
	case "NAME":
		return nameSection, true
	case "OBJSENSE", "OBJSENS", "OBJSEN":
		return senseSection, true
	case "OBJNAME":
		return objectiveNameSection, true
	case "ROWS":
		return rowsSection, false
	case "COLUMNS":
		return columnsSection, false
	case "RHS":
		return rhsSection, false
	case "RANGES":
		return rangesSection, false
	case "BOUNDS":
		return boundsSection, false
	case "QUADOBJ", "QUADS", "HESSIAN":
		return triangleSection, false
	case "QSECTION":
		return triangleSection, true
	case "QMATRIX", "DMATRIX":
		return squareSection, false
	case "ENDATA":
		return endSection, false
	}
	return noSection, false
}

// unsupportedSection names the feature that an upper-case keyword brings in.
func unsupportedSection(keyword string) string {
	switch keyword {
	case "SOS", "SETS":
		return "special ordered sets (SOS)"
	case "CSECTION":
		return "cones (CSECTION)"
	case "QCMATRIX":
		return "quadratic constraints (QCMATRIX)"
	case "INDICATORS":
		return "indicator constraints"
	case "GENCONS":
		return "general constraints (GENCONS)"
	case "PWLOBJ", "PWLNAM", "PWLCON":
		return "piecewise-linear functions"
	case "LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS":
		return "lazy constraints and user cuts"
	}
	return ""
}

// IsKeyword reports whether word can open an MPS file.
func IsKeyword(word string) bool {
	s, _ := sectionOf(strings.ToUpper(word))
	return s != noSection && s <= columnsSection
}

// readHeader opens a section if the line is a header. Free-form data may start
// in the first column too, but has three words or more wherever a name leads.
func (r *reader) readHeader(line string, words []string) bool {
	keyword := strings.ToUpper(words[0])
	mayBeData := len(words) > 2 && r.section >= columnsSection && r.section != endSection
	if feature := unsupportedSection(keyword); feature != "" && (!mayBeData || keyword == "CSECTION") {
		r.Unsupported(feature)
	}
	next, hasArgument := sectionOf(keyword)
	if next == noSection || mayBeData {
		if len(words) == 1 && !isBlank(line[0]) && r.inData() {
			if r.atLastLine {
				r.Fail("the file ends at %s, without ENDATA; it may be cut short", files.Quote(words[0]))
			}
			r.Fail("unknown section %s", files.Quote(words[0]))
		}
		return false
	}
	if len(words) > 1 && !hasArgument {
		if len(words) > 2 && words[1][0] != '$' && words[1][0] != '*' {
			r.Fail("text follows %s; its data belongs on the lines below", words[0])
		}
		r.Warn("the text after %s is ignored", words[0])
	}
	r.open(next, words)
	return true
}

func (r *reader) open(next section, words []string) {
	// CPLEX and CUTEr may put Q after ENDATA, under a second NAME.
	appendix := r.seen[endSection] && (next == nameSection || next >= triangleSection)
	switch {
	case r.seen[endSection] && !appendix:
		r.Fail("the section %s follows ENDATA; a file holds one model", words[0])
	case r.seen[next] && !appendix:
		r.Fail("a second %s section", words[0])
	case (next == triangleSection || next == squareSection) && r.quadratic != nil:
		r.Fail("a second section for the quadratic objective")
	}
	r.section, r.seen[next] = next, true
	switch {
	case next == nameSection && len(words) == 3 && (words[2] == "IEEE" || words[2] == "FREEIEEE"):
		r.Unsupported("clp's encoded IEEE numbers")
	case next == nameSection && !appendix && len(words) > 1:
		r.Model.Name = words[1] // Netlib puts remarks behind it
	case next == triangleSection || next == squareSection:
		r.quadratic = &quadraticState{mirrors: map[int]mirror{}}
		r.quadratic.halved = strings.EqualFold(words[0], "DMATRIX")
		if len(words) > 1 && strings.EqualFold(words[0], "QSECTION") && r.findRow(strings.Join(words[1:], " ")) != objectiveRow {
			r.Unsupported("quadratic constraints (QSECTION on a row)")
		}
	case next == senseSection && len(words) > 1:
		r.readSense(words[1:], syntax.SenseOnOneLine)
	case next == objectiveNameSection:
		r.readData(words[1:])
	}
}

func (r *reader) readSense(words []string, rule syntax.Rule) {
	if r.senseStated || len(words) > 1 && words[1][0] != '$' {
		r.Fail("OBJSENSE takes one word, MIN or MAX; found %s", files.Quote(words[len(words)-1]))
	}
	switch strings.ToUpper(words[0]) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		r.Model.Maximize = r.ObeyQuietly(rule, "the file has OBJSENSE MAX") == syntax.Obeyed
	case "MIN", "MINIMIZE", "MINIMISE":
		r.Model.Maximize = false
	default:
		r.Fail("OBJSENSE is MIN or MAX, not %s", files.Quote(words[0]))
	}
	r.senseStated = true
}

// constantNote is a comment by which a file settles a sign on which dialects differ.
const constantNote = "* The right-hand side of the objective is minus its constant."

// readComment notices the comments in which writers record a sign.
func (r *reader) readComment(line string) {
	line = strings.TrimSpace(line)
	switch {
	case line == constantNote:
		r.constantNoted = true
	case r.section != noSection:
	case strings.EqualFold(line, "*SENSE:Maximize"):
		r.Model.Maximize = r.Obey(syntax.Remark, "PuLP's comment says to maximise") == syntax.Obeyed
	case strings.EqualFold(line, "*<meta origsense='MAX'>"):
		r.negatedAt = r.Line
	}
}

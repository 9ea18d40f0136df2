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
func (r *reader) readHeader(line string, words []string) (isHeader bool, err error) {
	keyword := strings.ToUpper(words[0])
	mayBeData := len(words) > 2 && r.section >= columnsSection && r.section != endSection
	if feature := unsupportedSection(keyword); feature != "" && (!mayBeData || keyword == "CSECTION") {
		return true, r.Unsupported(feature)
	}
	next, hasArgument := sectionOf(keyword)
	if next == noSection || mayBeData {
		if len(words) == 1 && !isBlank(line[0]) && r.section >= rowsSection && r.section != endSection {
			if r.atLastLine {
				return true, r.Errorf("the file ends at %s, without ENDATA; it may be cut short", quote(words[0]))
			}
			return true, r.Errorf("unknown section %s", quote(words[0]))
		}
		return false, nil
	}
	if len(words) > 1 && !hasArgument {
		if len(words) > 2 && words[1][0] != '$' && words[1][0] != '*' {
			return true, r.Errorf("text follows %s; its data belongs on the lines below", words[0])
		}
		r.Warn("the text after %s is ignored", words[0])
	}
	return true, r.open(next, words)
}

func (r *reader) open(next section, words []string) error {
	// CPLEX and CUTEr may put Q after ENDATA, under a second NAME.
	appendix := r.seen[endSection] && (next == nameSection || next >= triangleSection)
	switch {
	case r.seen[endSection] && !appendix:
		return r.Errorf("the section %s follows ENDATA; a file holds one model", words[0])
	case r.seen[next] && !appendix:
		return r.Errorf("a second %s section", words[0])
	case (next == triangleSection || next == squareSection) && r.quadratic != nil:
		return r.Errorf("a second section for the quadratic objective")
	}
	r.section, r.seen[next] = next, true
	switch {
	case next == nameSection && len(words) == 3 && (words[2] == "IEEE" || words[2] == "FREEIEEE"):
		return r.Unsupported("clp's encoded IEEE numbers")
	case next == nameSection && !appendix:
		r.model.Name = modelName(words)
	case next == triangleSection || next == squareSection:
		r.quadratic = &quadraticState{index: map[[2]int32]int{}, mirrors: map[int]mirror{}}
		r.quadratic.halved = strings.EqualFold(words[0], "DMATRIX")
		if len(words) > 1 && strings.EqualFold(words[0], "QSECTION") {
			return r.checkQuadraticRow(strings.Join(words[1:], " "))
		}
	case next == senseSection && len(words) > 1:
		return r.readSense(words[1:], syntax.SenseOnOneLine)
	case next == objectiveNameSection:
		return r.readData(words[1:])
	}
	return nil
}

// modelName returns the first word after NAME. Netlib puts remarks behind it.
func modelName(words []string) string {
	if len(words) == 1 {
		return ""
	}
	return words[1]
}

func (r *reader) readSense(words []string, rule syntax.Rule) error {
	if r.senseStated || len(words) > 1 && words[1][0] != '$' {
		return r.Errorf("OBJSENSE takes one word, MIN or MAX; found %s", quote(words[len(words)-1]))
	}
	switch strings.ToUpper(words[0]) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		r.model.Maximize = r.ObeyQuietly(rule, "the file has OBJSENSE MAX") == syntax.Obeyed
	case "MIN", "MINIMIZE", "MINIMISE":
		r.model.Maximize = false
	default:
		return r.Errorf("OBJSENSE is MIN or MAX, not %s", quote(words[0]))
	}
	r.senseStated = true
	return nil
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
		r.model.Maximize = r.Obey(syntax.Remark, "PuLP's comment says to maximise") == syntax.Obeyed
	case strings.EqualFold(line, "*<meta origsense='MAX'>"):
		r.negatedAt = r.Line
	}
}

func quote(text string) string { return files.Quote(text) }

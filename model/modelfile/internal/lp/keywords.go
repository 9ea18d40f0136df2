package lp

import "strings"

// A keyword opens a section of a CPLEX LP file.
type keyword int

const (
	noKeyword keyword = iota
	minimize
	maximize
	subjectTo
	bounds
	generals
	binaries
	semicontinuous
	orderedSets
	otherFeature
	end
)

// keywordOf returns the section that word can open.
func keywordOf(word string) keyword {
	if len(word) > len("semicontinuous") {
		return noKeyword
	}
	switch strings.ToLower(word) {
	case "min", "minimize", "minimise", "minimum":
		return minimize
	case "max", "maximize", "maximise", "maximum":
		return maximize
	case "subject", "such", "st", "st.", "s.t.", "s.t":
		return subjectTo
	case "bound", "bounds":
		return bounds
	case "gen", "general", "generals", "int", "integer", "integers":
		return generals
	case "bin", "binary", "binaries":
		return binaries
	case "semi", "semis", "semicontinuous":
		return semicontinuous
	case "sos":
		return orderedSets
	case "lazy", "user", "pwlobj":
		return otherFeature
	case "end":
		return end
	}
	return noKeyword
}

// IsSense reports whether word can open an LP file of either format.
func IsSense(word string) bool { return keywordOf(word) == minimize || keywordOf(word) == maximize }

// keyword returns the section that the current token opens. A keyword starts
// a line or follows a whole statement, and its surroundings tell it from a
// variable such as "bin".
func (p *parser) keyword() keyword {
	t, next := p.token, p.next
	if p.lexer.style == lpSolveStyle || t.kind != nameToken {
		return noKeyword
	}
	unmistakable := next.kind == endOfFile || t.isWord("subject") && next.isWord("to")
	if !t.startsLine && !unmistakable {
		return noKeyword
	}
	k := keywordOf(t.text)
	if k == noKeyword || k == minimize || k == maximize {
		return noKeyword // the sense is read once, at the start
	}
	isColumn := p.ColumnIndex.Has(t.text)
	operated := next.is(":") || next.isRelation() || next.isWord("free") ||
		next.kind == signToken && k != subjectTo && k != semicontinuous
	switch {
	case isColumn && t.indented, operated && !next.startsLine:
		return noKeyword
	case t.isWord("subject") && !next.isWord("to"), t.isWord("such") && !next.isWord("that"),
		t.isWord("lazy") && !next.isWord("constraints"), t.isWord("user") && !next.isWord("cuts"):
		return noKeyword
	case k == generals && next.isWord("constraints") && !next.startsLine:
		return otherFeature
	}
	return k
}

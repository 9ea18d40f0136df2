package lp

// An LP file declares no variables, and its names may hold much punctuation. So
// a slip of the hand makes a new column, which every solver accepts. Where the
// file itself shows what was meant, reading stops, unless a dialect is named.

import (
	"cmp"
	"strings"

	"github.com/uso-exact/uso/internal/format/textfile"
)

// checkSlips refuses or warns of the columns that look unintended.
func (p *parser) checkSlips() error {
	if p.HasDialect() {
		return nil
	}
	twins := p.twinsOfLooseColumns()
	for j, state := range p.columns {
		name := p.model.Columns[j].Name
		p.Line = int(state.line)
		stem, slip := p.stemOf(name, state.used)
		twin, hasTwin := twins[j]
		switch {
		case slip != "" && (stem == "" || p.columnIndex.Has(stem)):
			return p.refuseSlip(name, slip)
		case hasTwin && !state.used:
			return p.refuseSlip(name, "it is in no row and not in the objective, so "+textfile.Quote(twin)+" may be meant")
		case slip != "":
			p.Warn("%s is read as one name; "+slip, name)
		case hasTwin:
			p.Warn("%s is in no row, but %s is; names are case-sensitive", name, twin)
		case !state.used:
			p.Warn("%s is in no row and not in the objective; it may be misspelt", name)
		}
	}
	return nil
}

func (p *parser) refuseSlip(name, slip string) error {
	p.slipped = true
	flag := "any --dialect"
	if p.lexer.style == lpSolveStyle {
		flag = "--dialect lp_solve"
	}
	return p.Errorf("%s would be a new variable; %s. With %s it is read as written", textfile.Quote(name), slip, flag)
}

// stemOf explains a name that looks like another with something attached, and
// returns that other name. The stem is empty if the slip is plain without one.
func (p *parser) stemOf(name string, used bool) (stem, slip string) {
	at := strings.LastIndexAny(name, "/^")
	switch {
	case at > 0 && startsNumber(name[at+1:]) && numberLength(name[at+1:]) == len(name[at+1:]):
		if name[at] == '^' {
			return name[:at], "this format has no powers"
		}
		return name[:at], "to divide, put a fraction in front, as in 1/2 x"
	case at > 0 && p.columnIndex.Has(name[:at]) && p.columnIndex.Has(name[at+1:]):
		return name[:at], "a linear term cannot join two variables"
	case name[0] == '(':
		inside, after, closed := strings.Cut(name[1:], ")")
		if !closed || p.columnIndex.Has(cmp.Or(after, inside)) {
			return "", "parentheses do not group terms, so multiply them out"
		}
	case len(name) > 1 && name[len(name)-1] == ';':
		return name[:len(name)-1], "no semicolon ends a statement in this format"
	case !used && strings.Index(name, ",") > 0 && !strings.ContainsAny(name, "([{"):
		first, _, _ := strings.Cut(name, ",")
		return first, "commas do not separate names"
	}
	return "", ""
}

// twinsOfLooseColumns maps each column that is in no row to a better used one
// whose name differs only in case.
func (p *parser) twinsOfLooseColumns() map[int]string {
	const mostLoose = 1000 // more than that are no slips of the hand
	loose := map[string]int{}
	for j := 0; j < len(p.columns) && len(loose) < mostLoose; j++ {
		if column := &p.model.Columns[j]; len(column.Entries) == 0 {
			key := strings.ToLower(column.Name)
			if other, taken := loose[key]; !taken || p.columns[other].used {
				loose[key] = j
			}
		}
	}
	twins := map[int]string{}
	for k := 0; k < len(p.columns) && len(loose) > 0; k++ {
		column := &p.model.Columns[k]
		j, found := loose[strings.ToLower(column.Name)]
		if found && p.columns[k].used && (len(column.Entries) > 0 || !p.columns[j].used) {
			twins[j] = column.Name
		}
	}
	return twins
}

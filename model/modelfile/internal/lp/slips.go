package lp

// An LP file declares no variables, and its names may hold much punctuation. So
// a slip of the hand makes a new column, which every solver accepts. Where the
// file itself shows what was meant, reading stops, unless a dialect is named.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
)

// checkSlips refuses or warns of the columns that look unintended.
func (p *parser) checkSlips() {
	if p.HasDialect() {
		return
	}
	twins := p.twinsOfLooseColumns()
	for j, state := range p.columns {
		name := p.Model.Columns[j].Name
		p.Line = int(state.line)
		stem, slip := p.stemOf(j)
		k, hasStem := p.ColumnIndex.Find(stem)
		twin, hasTwin := twins[j]
		switch {
		case hasStem && p.isMeantBeside(j, k):
		case slip != "" && (stem == "" || hasStem):
			p.refuseSlip(name, slip)
		case hasTwin && !state.used:
			p.refuseSlip(name, "it is in no row and not in the objective, so "+files.Quote(twin)+" may be meant")
		case slip != "":
			p.Warn("%s is read as one name; "+slip, name)
		case hasTwin:
			p.Warn("%s is used only once, and is not %s; names are case-sensitive", name, twin)
		case !state.used:
			p.Warn("%s is in no row and not in the objective; it may be misspelt", name)
		}
	}
}

// isMeantBeside reports whether the file treats column j, whose name extends
// that of column k, as a variable of its own: it recurs, and the two stand in
// one sum. Nobody keeps writing x/2 + x for a multiple of x, but x^2 + x is usual.
func (p *parser) isMeantBeside(j, k int) bool {
	column, state := &p.Model.Columns[j], p.columns[j]
	recurs := !p.isLoose(j) || state.used && state.stated != 0
	if !recurs || strings.Contains(column.Name, "^") {
		return false
	}
	byRow := func(a, b model.Entry) int { return cmp.Compare(a.Row, b.Row) }
	return state.inObjective && p.columns[k].inObjective || slices.ContainsFunc(column.Entries, func(e model.Entry) bool {
		_, found := slices.BinarySearchFunc(p.Model.Columns[k].Entries, e, byRow)
		return found
	})
}

func (p *parser) refuseSlip(name, slip string) {
	p.slipped = true
	flag := "any --dialect"
	if p.lexer.style == lpSolveStyle {
		flag = "--dialect lp_solve"
	}
	p.Fail("%s would be a new variable; %s. With %s it is read as written", files.Quote(name), slip, flag)
}

// stemOf explains a name that looks like another with something attached, and
// returns that other name. The stem is empty if the slip is plain without one.
func (p *parser) stemOf(j int) (stem, slip string) {
	name := p.Model.Columns[j].Name
	at := strings.LastIndexAny(name, "/^")
	inside, after, closed := strings.Cut(name[1:], ")")
	const grouping = "parentheses do not group terms, so multiply them out"
	switch {
	case at > 0 && startsNumber(name[at+1:]) && numberLength(name[at+1:]) == len(name[at+1:]):
		if name[at] == '^' {
			return name[:at], "this format has no powers"
		}
		return name[:at], "to divide, put a fraction in front, as in 1/2 x"
	case at > 0 && p.ColumnIndex.Has(name[:at]) && p.ColumnIndex.Has(name[at+1:]):
		return name[:at], "a linear term cannot join two variables"
	case name[0] == '(' && !closed:
		return "", grouping
	case name[0] == '(' && p.ColumnIndex.Has(cmp.Or(after, inside)):
		return cmp.Or(after, inside), grouping
	case p.lexer.style == lpSolveStyle && strings.Count(name, "(") > strings.Count(name, ")"): // as from ship(a-b)
		return "", "a sign or a blank ends a name, also within parentheses"
	case len(name) > 1 && name[len(name)-1] == ';':
		return name[:len(name)-1], "no semicolon ends a statement in this format"
	case !p.columns[j].used && strings.Index(name, ",") > 0 && !strings.ContainsAny(name, "([{"):
		first, _, _ := strings.Cut(name, ",")
		return first, "commas do not separate names"
	}
	return "", ""
}

// weight orders columns by their use. A row counts for more than the objective.
func (p *parser) weight(j int) int {
	weight := rowWeight * len(p.Model.Columns[j].Entries)
	if state := p.columns[j]; state.inObjective || state.used && weight == 0 {
		weight++
	}
	return weight
}

const rowWeight = 2

// isLoose reports whether column j stands in at most one sum.
func (p *parser) isLoose(j int) bool { return p.weight(j) <= rowWeight }

// twinsOfLooseColumns maps each loose column to a better used one whose name
// differs only in case.
func (p *parser) twinsOfLooseColumns() map[int]string {
	const mostLoose = 1000 // more than that are no slips of the hand
	loose := map[string]int{}
	for j := range p.columns {
		if p.isLoose(j) && len(loose) < mostLoose || !p.columns[j].used && len(loose) < 2*mostLoose {
			key := strings.ToLower(p.Model.Columns[j].Name)
			if other, taken := loose[key]; !taken || p.weight(j) < p.weight(other) {
				loose[key] = j
			}
		}
	}
	twins := map[int]string{}
	for k := 0; k < len(p.columns) && len(loose) > 0; k++ {
		name := p.Model.Columns[k].Name
		if j, found := loose[strings.ToLower(name)]; found && p.weight(k) > p.weight(j) {
			twins[j] = name
		}
	}
	return twins
}

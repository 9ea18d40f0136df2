package files

import (
	"errors"
	"slices"
	"strings"

	"github.com/uso-exact/uso/rational"
)

// numbers reads the cells of a square table.
func (r *matrixReader) numbers(t table, separator rune) [][]rational.Number {
	mark := r.decimalMark(t, separator)
	rows := make([][]rational.Number, len(t))
	for i, row := range t {
		rows[i], r.Line = make([]rational.Number, len(row.Cells)), row.Line
		for j, cell := range row.Cells {
			x, err := parseCell(cell, mark)
			if errors.Is(err, rational.ErrSyntax) && isNumber(cell) {
				other := strings.Trim(".,", string(mark))[0]
				r.failAt(i, j, "%s has the decimal mark %q, but an earlier cell has %q", Quote(cell), other, mark)
			}
			r.checkCell(i, j, cell, x, err)
			rows[i][j] = x
		}
		t[i].Cells = nil // the text need not be held beside the numbers
	}
	return rows
}

// decimalMark returns the one mark, '.' or ',', that the whole table uses. A cell
// such as 1,234 reads under both, so the first that reads under only one decides.
func (r *matrixReader) decimalMark(t table, separator rune) byte {
	if !t.contains(",") {
		return '.'
	}
	var doubt func()
	trial := *r // which counts the long numbers of this pass apart from those of the next
	for i, row := range t {
		for j, cell := range row.Cells {
			if !strings.ContainsAny(cell, ".,") {
				continue
			}
			comma, err := parseCell(cell, ',')
			if err != nil {
				return '.'
			}
			point, err := parseCell(cell, '.')
			if err != nil {
				return ','
			}
			trial.Line = row.Line
			trial.checkCell(i, j, cell, point, nil)
			if doubt == nil && !point.Equal(comma) {
				doubt = func() {
					r.Line = row.Line
					r.failAt(i, j, "%s may be %s or %s; save the file without thousands separators and with decimal points",
						Quote(cell), point.Decimal(len(cell)), comma.Decimal(len(cell)))
				}
			}
		}
	}
	if separator == ';' && !t.contains(".") {
		return ',' // that is why spreadsheets use semicolons
	}
	if doubt != nil {
		doubt()
	}
	return '.'
}

func (t table) contains(mark string) bool {
	hasMark := func(cell string) bool { return strings.Contains(cell, mark) }
	return slices.ContainsFunc(t, func(row Record) bool { return slices.ContainsFunc(row.Cells, hasMark) })
}

// parseCell reads what rational.Parse does, and what spreadsheets show: -1 234,5, 12.5%, 1 1/2, and (3) for -3.
func parseCell(cell string, mark byte) (rational.Number, error) {
	if mark == '.' {
		if x, err := rational.Parse(cell); !errors.Is(err, rational.ErrSyntax) {
			return x, err
		}
	}
	for _, space := range []string{"\u00a0", "\u202f", "\u2009"} {
		cell = strings.ReplaceAll(cell, space, " ")
	}
	if inner, ok := strings.CutPrefix(cell, "("); ok && strings.HasSuffix(inner, ")") {
		cell = "-" + strings.TrimSuffix(inner, ")")
	}
	cell, isPercent := strings.CutSuffix(strings.ReplaceAll(cell, "−", "-"), "%")
	x, err := parseMixed(strings.TrimSpace(cell), mark)
	if isPercent {
		x = x.Quo(rational.Int(100))
	}
	return x, err
}

func parseMixed(text string, mark byte) (rational.Number, error) {
	if whole, part, found := strings.Cut(text, " "); found {
		num, den, _ := strings.Cut(strings.TrimSpace(part), "/")
		if unsigned := strings.TrimPrefix(whole, "-"); isDigits(unsigned) && isDigits(num) && isDigits(den) {
			x, wholeErr := rational.Parse(unsigned)
			y, partErr := rational.Parse(num + "/" + den)
			if x = x.Add(y); unsigned != whole {
				x = x.Neg()
			}
			return x, errors.Join(wholeErr, partErr)
		}
	}
	whole, rest, hasMark := strings.Cut(text, string(mark))
	if whole = withoutGroups(whole); mark == ',' && strings.Contains(whole+rest, ".") {
		return rational.Number{}, rational.ErrSyntax
	}
	if hasMark {
		whole += "." + rest
	}
	return rational.Parse(whole)
}

// withoutGroups removes the separators from an integer written in groups of three digits.
func withoutGroups(text string) string {
	for _, separator := range []string{",", ".", " ", "'", "’"} {
		groups := strings.Split(strings.TrimLeft(text, "+-"), separator)
		if first := groups[0]; len(groups) > 1 && isDigits(first) && len(first) <= 3 && first[0] != '0' &&
			!slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 || !isDigits(group) }) {
			return strings.ReplaceAll(text, separator, "")
		}
	}
	return text
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// isNumber reports whether the cell is a number under either decimal mark, even if too long a one.
func isNumber(cell string) bool {
	_, err := parseCell(cell, '.')
	if errors.Is(err, rational.ErrSyntax) {
		_, err = parseCell(cell, ',')
	}
	return !errors.Is(err, rational.ErrSyntax)
}

// isValue reports whether the cell is a number, or what programs write when they fail to compute one.
func isValue(cell string) bool {
	failed := []string{"nan", "inf", "infinity", "na", "n/a", "null", "none", "#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?"}
	return isNumber(cell) || slices.Contains(failed, strings.ToLower(strings.TrimLeft(cell, "+-")))
}

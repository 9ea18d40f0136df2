package solutionfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/files"
)

func numbersOf(line string) []string {
	hasSemicolons := strings.Contains(line, ";")
	numbers := strings.FieldsFunc(line, func(c rune) bool {
		return strings.ContainsRune(" \t;[]\"", c) || c == ',' && !hasSemicolons
	})
	for k := range numbers {
		numbers[k] = withDecimalPoint(numbers[k])
	}
	return numbers
}

// readBare reads values without names, in the model's order: one to a line, all
// on one line, in brackets, or each after its position.
func (r *reader) readBare(v *vector, lines []numberedLine) error {
	isBracketed := strings.HasPrefix(lines[0].text, "[")
	if last := lines[len(lines)-1]; isBracketed && !strings.HasSuffix(last.text, "]") {
		r.line = last.number
		return errors.New(`the closing "]" is missing; is the file cut short?`)
	}
	isNumbered := !isBracketed && len(lines) > 1 && (countsFrom(0, lines) || countsFrom(1, lines))
	// Lines such as "0,5" and "1,5" may as well have decimal commas.
	isNumbered = isNumbered && slices.ContainsFunc(lines, func(line numberedLine) bool {
		return strings.Trim(line.text, "0123456789") != ","
	})
	var values []numberedLine
	for _, line := range lines {
		numbers := numbersOf(line.text)
		if isNumbered {
			numbers = numbers[1:]
		}
		if len(numbers) > 1 && len(lines) > 1 && !isBracketed {
			r.line = line.number
			return fmt.Errorf("expected one value, with a decimal point, or a %s's name and a value; found %s",
				v.names.kind, files.Quote(line.text))
		}
		for _, number := range numbers {
			values = append(values, numberedLine{line.number, number})
		}
	}
	return r.setInOrder(v, values)
}

// countsFrom reports whether each line has its position and one more number.
func countsFrom(first int, lines []numberedLine) bool {
	for k, line := range lines {
		numbers := numbersOf(line.text)
		if len(numbers) != 2 || numbers[0] != strconv.Itoa(first+k) {
			return false
		}
	}
	return true
}

func (r *reader) setInOrder(v *vector, values []numberedLine) error {
	fits := len(values) == len(v.names.inFile) || v.names == r.columns && r.fitColumns(len(values))
	if !fits {
		r.line = 0
		return fmt.Errorf("there are %d values without names, but the model has %d %ss",
			len(values), len(v.names.own), v.names.kind)
	}
	v.open()
	for position, value := range values {
		r.line = value.number
		if err := v.setAt(v.names.inFile[position], value.text); err != nil {
			return err
		}
	}
	return nil
}

package analysis

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Weight says how dear it is to move a row, or the bounds of a column.
type Weight struct {
	// Name is that of a row or a column. If the model lacks it, * stands for any text, and "row " or
	// "column " at its start says which of the two is meant.
	Name string

	// Value is at least 0. If it is not Finite, nothing of that name may move.
	Value model.Bound

	// File and Line, if set, say where the weight was read, for messages.
	File string
	Line int
}

func unitWeight() model.Bound { return model.Bound{Value: rational.Int(1), Finite: true} }

func (w Weight) fault(err error) error {
	if w.File == "" {
		return fmt.Errorf("the weight of %q: %w", w.Name, err)
	}
	return &files.Error{File: w.File, Line: w.Line, Err: err}
}

// weighted returns the weight of each column and row.
func (o RepairOptions) weighted(m *model.Model) ([]model.Bound, error) {
	n, names := len(m.Columns), newNameIndex(m)
	weights := slices.Repeat([]model.Bound{unitWeight()}, n+len(m.Rows))
	for _, w := range o.Weights {
		entries, err := names.weighed(w.Name, o.Bounds)
		if w.Value.Finite && w.Value.Value.Sign() < 0 {
			err = fmt.Errorf("a weight cannot be negative, as %v is", w.Value.Value)
		}
		if err != nil {
			return nil, w.fault(err)
		}
		for _, k := range entries {
			weights[k] = w.Value
		}
	}
	if !o.Bounds {
		clear(weights[:n])
	}
	if o.Rows == nil {
		return weights, nil
	}
	movable, err := names.rows.matchAll(o.Rows)
	for i := range m.Rows {
		if _, mayMove := slices.BinarySearch(movable, i); !mayMove {
			weights[n+i] = model.Bound{}
		}
	}
	return weights, err
}

// weighed returns the entries that a weight's name stands for.
func (x nameIndex) weighed(name string, withColumns bool) (entries []int, err error) {
	columns, rows := x.columns.match(name), x.rows.match(name)
	if kind, rest, _ := strings.Cut(name, " "); len(columns)+len(rows) == 0 && kind == "row" {
		rows = x.rows.match(rest)
	} else if len(columns)+len(rows) == 0 && kind == "column" {
		columns = x.columns.match(rest)
	}
	isColumn, isRow := x.columns.has(name), x.rows.has(name)
	switch {
	case len(columns)+len(rows) == 0 && withColumns:
		return nil, fmt.Errorf("the model has no row or column named %q", name)
	case len(columns)+len(rows) == 0:
		return nil, fmt.Errorf("the model has no row named %q", name)
	case len(rows) == 0 && !withColumns:
		return nil, fmt.Errorf("%q names no row but a column, and this repair may not move the bounds of columns", name)
	case isColumn && isRow && withColumns:
		return nil, fmt.Errorf("%q is both a row and a column; write %q or %q", name, "row "+name, "column "+name)
	}
	for _, i := range rows {
		columns = append(columns, len(x.columns.names)+i)
	}
	return columns, nil
}

// ReadWeights reads a JSON object of weights by name, or else lines with a name and a
// weight. Spaces, commas, semicolons, colons or = may part the two, as in a spreadsheet's CSV. A first
// line of headings is skipped, and so is what follows a # that begins a word.
func ReadWeights(r io.Reader, name string) ([]Weight, error) {
	text, err := files.ReadText(r, name, nil)
	if err != nil {
		return nil, err
	}
	read := weightsInLines
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		read = weightsInJSON
	}
	var weights []Weight
	earlier := map[string]Weight{}
	line, err := read(text, func(w Weight, value string) (err error) {
		if w.Value, err = parseWeight(value); err != nil {
			return fmt.Errorf("want a name and then a weight: %w", err)
		}
		if old, isRepeated := earlier[w.Name]; isRepeated && (old.Value.Finite != w.Value.Finite || !old.Value.Value.Equal(w.Value.Value)) {
			return fmt.Errorf("%s has another weight on line %d", files.Quote(w.Name), old.Line)
		}
		w.File = name
		weights, earlier[w.Name] = append(weights, w), w
		return nil
	})
	if err == nil && len(weights) == 0 {
		line, err = 0, errors.New("the file has no weights")
	}
	if err != nil {
		return nil, &files.Error{File: name, Line: line, Err: err}
	}
	return weights, nil
}

// parseWeight reads a number, or "inf" for what may not move.
func parseWeight(text string) (model.Bound, error) {
	if word := strings.TrimPrefix(strings.ToLower(text), "+"); word == "inf" || word == "infinity" {
		return model.Bound{}, nil
	}
	value, err := files.ParseNumber(text)
	return model.Bound{Value: value, Finite: true}, err
}

// weightsInLines calls add for each weight, and returns the line of any error.
func weightsInLines(text string, add func(w Weight, value string) error) (line int, err error) {
	comment, decimalComma := regexp.MustCompile(`(^|\s)#.*`), regexp.MustCompile(`[\s;=:]"?[-+]?\d+,\d+"?;*$|,"[-+]?\d+,\d+"$`)
	pair := regexp.MustCompile(`^[,;]*(?:"(.*)"|(.*?))\s*[\s,;=:]\s*"?([^\s,;=:"]+)"?[\s,;]*$`)
	heading := regexp.MustCompile(`(?i)^(weight|penalt|cost|value|price)`)
	isFirst := true
	for content := range strings.Lines(text) {
		line++
		content = strings.TrimSpace(comment.ReplaceAllString(content, ""))
		parts := pair.FindStringSubmatch(content)
		switch {
		case strings.Trim(content, ",; \t") == "" || isFirst && strings.HasPrefix(content, "sep="):
			continue
		case decimalComma.MatchString(content):
			err = errors.New("the weight has a decimal comma; write a point")
		case parts == nil || parts[1]+parts[2] == "":
			err = fmt.Errorf("want a name and a weight, not %s", files.Quote(content))
		case !isFirst || !heading.MatchString(parts[3]):
			err = add(Weight{Name: cmp.Or(strings.ReplaceAll(parts[1], `""`, `"`), parts[2]), Line: line}, parts[3])
		}
		if isFirst = false; err != nil {
			break
		}
	}
	return line, err
}

// weightsInJSON is like weightsInLines. It goes by tokens, since the order of the members matters.
func weightsInJSON(text string, add func(w Weight, value string) error) (line int, err error) {
	in, counted := json.NewDecoder(strings.NewReader(text)), 0
	lineNow := func() int {
		line, counted = line+strings.Count(text[counted:in.InputOffset()], "\n"), int(in.InputOffset())
		return line + 1
	}
	_, err = in.Token()
	for err == nil && in.More() {
		var key json.Token
		var value json.RawMessage
		if key, err = in.Token(); err == nil {
			err = in.Decode(&value)
		}
		if err == nil {
			err = add(Weight{Name: fmt.Sprint(key), Line: lineNow()}, string(bytes.Trim(value, `"`)))
		}
	}
	if err == nil && !json.Valid([]byte(text)) {
		err = errors.New("the JSON object is not closed, or more follows it")
	}
	return lineNow(), err
}

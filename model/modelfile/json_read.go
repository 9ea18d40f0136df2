package modelfile

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

// A jsonReader walks the tokens of a JSON model. Unlike json.Unmarshal it sees
// repeated keys, knows the line of each value, and stops at the first bracket too many.
type jsonReader struct {
	*syntax.Source
	tokens    *json.Decoder
	text      string
	counted   int // the offset up to which Line has counted
	hasFormat bool

	// Keys come in any order, so what names a column that is not yet known is put off to the end.
	putOff []func()
}

// readJSON parses a JSON model.
func readJSON(file *syntax.Source, text string) error {
	file.Start(0, 0)
	file.Line = 1
	r := &jsonReader{Source: file, tokens: json.NewDecoder(strings.NewReader(text)), text: text}
	r.tokens.UseNumber()
	return files.Try(func() {
		r.object("the model", r.member)
		if strings.TrimSpace(text[r.counted:]) != "" {
			r.Fail("text follows the end of the model")
		}
		if !r.hasFormat {
			r.Fail(`the model lacks "format": %q`, formatName)
		}
		for _, add := range r.putOff {
			add()
		}
		r.DropZerosOfQ()
	})
}

func (r *jsonReader) member(key string) {
	switch key {
	case "format":
		if format := r.string("the format"); format != formatName {
			r.Fail("the format is %s, but a model's is %q", files.Quote(format), formatName)
		}
		r.hasFormat = true
	case "name":
		r.Model.Name = r.string("the name")
	case "objective_name":
		r.Model.ObjectiveName = r.string("the objective's name")
	case "sense":
		sense := r.string("the sense")
		r.Model.Maximize = strings.EqualFold(sense, "maximize")
		if !r.Model.Maximize && !strings.EqualFold(sense, "minimize") {
			r.Fail(`the sense is "minimize" or "maximize", not %s`, files.Quote(sense))
		}
	case "constant":
		r.Model.Constant = r.number(key)
	case "columns":
		r.sequence('[', "the columns", r.column)
	case "rows":
		r.sequence('[', "the rows", r.row)
	case "quadratic":
		r.sequence('[', "the quadratic entries", r.product)
	default:
		r.unknown(key, "format, name, sense, objective_name, constant, columns, rows or quadratic")
	}
}

// item reads a column or row. Beside name and bounds, each has one key of its own.
func (r *jsonReader) item(kind string, index *files.NameIndex, ownKey string, own func()) (name string, b model.Bounds) {
	r.object("a "+kind, func(key string) {
		switch key {
		case "name":
			name = r.string("the name")
		case "lower":
			b.Lower = r.bound(key)
		case "upper":
			b.Upper = r.bound(key)
		case ownKey:
			own()
		default:
			r.unknown(key, "name, lower, upper or "+ownKey)
		}
	})
	if name == "" {
		r.Fail("a %s has no name", kind)
	}
	if _, isNew := index.Add(name, index.Len()); !isNew {
		r.Fail("two %ss are named %s", kind, files.Quote(name))
	}
	return name, b
}

func (r *jsonReader) column() {
	var cost rational.Number
	name, bounds := r.item("column", r.ColumnIndex, "cost", func() { cost = r.number("cost") })
	r.Model.Columns = append(r.Model.Columns, model.Column{Name: name, Cost: cost, Bounds: bounds})
}

func (r *jsonReader) row() {
	name, bounds := r.item("row", r.RowIndex, "coefficients", func() { r.object("the coefficients", r.coefficient) })
	r.Model.Rows = append(r.Model.Rows, model.Row{Name: name, Bounds: bounds})
}

func (r *jsonReader) coefficient(column string) {
	entry := model.Entry{Row: len(r.Model.Rows), Value: r.number(column)}
	if j, known := r.ColumnIndex.Find(column); known {
		r.addEntry(j, entry)
		return
	}
	line := r.Line
	r.putOff = append(r.putOff, func() { r.addEntry(r.findColumn(column, line), entry) })
}

func (r *jsonReader) addEntry(j int, entry model.Entry) {
	if !entry.Value.IsZero() {
		r.Model.Columns[j].Entries = append(r.Model.Columns[j].Entries, entry)
	}
}

func (r *jsonReader) product() {
	var first, second string
	var value rational.Number
	keys := 0
	r.object("a quadratic entry", func(key string) {
		switch keys++; key {
		case "first":
			first = r.string("a column's name")
		case "second":
			second = r.string("a column's name")
		case "value":
			value = r.number(key)
		default:
			r.unknown(key, "first, second or value")
		}
	})
	if keys != 3 {
		r.Fail("a quadratic entry needs first, second and value")
	}
	line := r.Line
	r.putOff = append(r.putOff, func() {
		q := model.QuadraticEntry{I: r.findColumn(first, line), J: r.findColumn(second, line), Value: value}
		if _, isNew := r.Quadratic(q); !isNew {
			r.Fail("the quadratic entry of %s and %s is given twice; list one triangle", files.Quote(first), files.Quote(second))
		}
	})
}

// findColumn looks up a name that the given line has.
func (r *jsonReader) findColumn(name string, line int) int {
	j, known := r.ColumnIndex.Find(name)
	if r.Line = line; !known {
		r.Fail("the column %s is not among the columns", files.Quote(name))
	}
	return j
}

func (r *jsonReader) token() json.Token {
	t, err := r.tokens.Token()
	offset := int(r.tokens.InputOffset())
	r.Line += strings.Count(r.text[r.counted:offset], "\n")
	r.counted = offset
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		r.Fail("the JSON is cut short")
	case err != nil && strings.HasSuffix(strings.TrimSpace(r.text[:offset]), ",") && strings.IndexAny(r.text[offset:], "]}") == 0:
		r.Fail("malformed JSON: a comma stands before the closing bracket")
	case err != nil:
		r.Fail("malformed JSON: %w", err)
	}
	return t
}

// sequence reads a bracket, calls item for each element, and reads the closing one.
func (r *jsonReader) sequence(opening json.Delim, what string, item func()) {
	if r.token() != opening {
		r.Fail("expected %s to open %s", opening, what)
	}
	for r.tokens.More() {
		item()
	}
	r.token()
}

// object calls member for each key, to read its value.
func (r *jsonReader) object(what string, member func(key string)) {
	seen := map[string]bool{}
	r.sequence('{', what, func() {
		key := r.string("a key")
		if seen[key] {
			r.Fail("the key %s appears twice in %s", files.Quote(key), what)
		}
		seen[key] = true
		member(key)
	})
}

func (r *jsonReader) string(what string) string {
	text, isString := r.token().(string)
	if !isString {
		r.Fail("%s must be a string", what)
	}
	return text
}

// bound reads the value of key: a number, in a string or bare, or null for none.
func (r *jsonReader) bound(key string) (b model.Bound) {
	switch value := r.token().(type) {
	case nil:
	case string:
		b = model.Bound{Value: r.Number(value), Finite: true}
	case json.Number:
		b = model.Bound{Value: r.Number(string(value)), Finite: true}
	default:
		r.Fail("%s must be a number, or a string that holds one", files.Quote(key))
	}
	return b
}

func (r *jsonReader) number(key string) rational.Number {
	b := r.bound(key)
	if !b.Finite {
		r.Fail("%s cannot be null", files.Quote(key))
	}
	return b.Value
}

func (r *jsonReader) unknown(key, known string) {
	r.Fail("unknown key %s; expected %s", files.Quote(key), known)
}

package modelfile

import (
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

type jsonReader struct {
	*decoder
	hasFormat bool

	// Keys come in any order, so what names a column that is not yet known is put off to the end.
	putOff []func()
}

// readJSON parses a JSON model.
func readJSON(file *syntax.Source, text string) error {
	file.Start(0, 0)
	r := &jsonReader{decoder: newDecoder(file, text)}
	return files.Try(func() {
		r.object("the model", r.member)
		if !r.atEnd() {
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
	r.putOff = append(r.putOff, func() { r.addProduct(r.findColumn(first, line), r.findColumn(second, line), value) })
}

func (r *jsonReader) addProduct(i, j int, value rational.Number) {
	if _, isNew := r.Quadratic(model.QuadraticEntry{I: i, J: j, Value: value}); !isNew {
		r.Fail("the quadratic entry of %s and %s is given twice; list one triangle",
			files.Quote(r.Model.Columns[i].Name), files.Quote(r.Model.Columns[j].Name))
	}
}

// findColumn looks up a name that the given line has.
func (r *jsonReader) findColumn(name string, line int) int {
	j, known := r.ColumnIndex.Find(name)
	if r.Line = line; !known {
		r.Fail("the column %s is not among the columns", files.Quote(name))
	}
	return j
}

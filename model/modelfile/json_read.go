package modelfile

import (
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

type reader struct {
	*decoder
	model       *model.Model
	hasFormat   bool
	columnIndex map[string]int
	rowIndex    map[string]int

	// Keys come in any order, so a column that is not yet known is looked up at the end.
	coefficients []coefficient
	products     []product
}

type coefficient struct {
	column string
	entry  model.Entry
	line   int
}

type product struct {
	first, second string
	value         rational.Number
	line          int
}

// readJSON parses a JSON model.
func readJSON(file *syntax.Source, text string) (*model.Model, error) {
	r := reader{
		decoder: newDecoder(file, text), model: &model.Model{},
		columnIndex: map[string]int{}, rowIndex: map[string]int{},
	}
	err := r.object("the model", r.member)
	switch {
	case err != nil:
	case !r.atEnd():
		err = r.Errorf("text follows the end of the model")
	case !r.hasFormat:
		err = r.Errorf(`the model lacks "format": %q`, formatName)
	default:
		if err = r.placeCoefficients(); err == nil {
			err = r.placeProducts()
		}
	}
	if err != nil {
		return nil, err
	}
	return r.model, nil
}

func (r *reader) member(key string) (err error) {
	switch key {
	case "format":
		return r.format()
	case "name":
		r.model.Name, err = r.string("the name")
	case "objective_name":
		r.model.ObjectiveName, err = r.string("the objective's name")
	case "sense":
		return r.sense()
	case "constant":
		r.model.Constant, err = r.number(key)
	case "columns":
		return r.sequence('[', "the columns", r.column)
	case "rows":
		return r.sequence('[', "the rows", r.row)
	case "quadratic":
		return r.sequence('[', "the quadratic entries", r.product)
	default:
		return r.unknown(key, "format, name, sense, objective_name, constant, columns, rows or quadratic")
	}
	return err
}

func (r *reader) unknown(key, known string) error {
	return r.Errorf("unknown key %s; expected %s", files.Quote(key), known)
}

func (r *reader) format() error {
	format, err := r.string("the format")
	if r.hasFormat = true; err == nil && format != formatName {
		return r.Errorf("the format is %s, but a model's is %q", files.Quote(format), formatName)
	}
	return err
}

func (r *reader) sense() error {
	sense, err := r.string("the sense")
	r.model.Maximize = strings.EqualFold(sense, "maximize")
	if err == nil && !r.model.Maximize && !strings.EqualFold(sense, "minimize") {
		return r.Errorf(`the sense is "minimize" or "maximize", not %s`, files.Quote(sense))
	}
	return err
}

func (r *reader) number(key string) (rational.Number, error) {
	b, err := r.bound(key)
	if err == nil && !b.Finite {
		err = r.Errorf("%s cannot be null", files.Quote(key))
	}
	return b.Value, err
}

func (r *reader) bound(key string) (model.Bound, error) {
	text, null, err := r.numberText(key)
	if err != nil || null {
		return model.Bound{}, err
	}
	x, err := r.Number(text)
	return model.Bound{Value: x, Finite: true}, err
}

// item reads a column or row. Beside name and bounds, each has one key of its own.
func (r *reader) item(
	kind string, index map[string]int, ownKey string, own func() error,
) (name string, b model.Bounds, err error) {
	err = r.object("a "+kind, func(key string) (err error) {
		switch key {
		case "name":
			name, err = r.string("the name")
		case "lower":
			b.Lower, err = r.bound(key)
		case "upper":
			b.Upper, err = r.bound(key)
		case ownKey:
			err = own()
		default:
			err = r.unknown(key, "name, lower, upper or "+ownKey)
		}
		return err
	})
	switch _, repeated := index[name]; {
	case err != nil:
	case name == "":
		err = r.Errorf("a %s has no name", kind)
	case repeated:
		err = r.Errorf("two %ss are named %s", kind, files.Quote(name))
	}
	index[name] = len(index)
	return name, b, err
}

func (r *reader) column() error {
	var cost rational.Number
	name, bounds, err := r.item("column", r.columnIndex, "cost", func() (err error) {
		cost, err = r.number("cost")
		return err
	})
	r.model.Columns = append(r.model.Columns, model.Column{Name: name, Cost: cost, Bounds: bounds})
	return err
}

func (r *reader) row() error {
	name, bounds, err := r.item("row", r.rowIndex, "coefficients", func() error {
		return r.object("the coefficients", func(column string) error {
			value, err := r.number(column)
			entry := model.Entry{Row: len(r.model.Rows), Value: value}
			if j, known := r.columnIndex[column]; !known {
				r.coefficients = append(r.coefficients, coefficient{column, entry, r.Line})
			} else if !value.IsZero() {
				r.model.Columns[j].Entries = append(r.model.Columns[j].Entries, entry)
			}
			return err
		})
	})
	r.model.Rows = append(r.model.Rows, model.Row{Name: name, Bounds: bounds})
	return err
}

func (r *reader) product() error {
	var p product
	keys := 0
	err := r.object("a quadratic entry", func(key string) (err error) {
		switch keys++; key {
		case "first":
			p.first, err = r.string("a column's name")
		case "second":
			p.second, err = r.string("a column's name")
		case "value":
			p.value, err = r.number(key)
		default:
			err = r.unknown(key, "first, second or value")
		}
		return err
	})
	if err == nil && keys != 3 {
		return r.Errorf("a quadratic entry needs first, second and value")
	}
	p.line = r.Line
	r.products = append(r.products, p)
	return err
}

func (r *reader) findColumn(name string, line int) (int, error) {
	j, known := r.columnIndex[name]
	if r.Line = line; !known {
		return 0, r.Errorf("the column %s is not among the columns", files.Quote(name))
	}
	return j, nil
}

func (r *reader) placeCoefficients() error {
	for _, c := range r.coefficients {
		j, err := r.findColumn(c.column, c.line)
		if err != nil {
			return err
		}
		if !c.entry.Value.IsZero() {
			r.model.Columns[j].Entries = append(r.model.Columns[j].Entries, c.entry)
		}
	}
	return nil
}

func (r *reader) placeProducts() (err error) {
	seen := make(map[[2]int]bool, len(r.products))
	for _, p := range r.products {
		q := model.QuadraticEntry{Value: p.value}
		if q.I, err = r.findColumn(p.first, p.line); err != nil {
			return err
		}
		if q.J, err = r.findColumn(p.second, p.line); err != nil {
			return err
		}
		key := [2]int{min(q.I, q.J), max(q.I, q.J)}
		if seen[key] {
			return r.Errorf("the quadratic entry of %s and %s is given twice; list one triangle",
				files.Quote(p.first), files.Quote(p.second))
		}
		if seen[key] = true; !q.Value.IsZero() {
			r.model.Quadratic = append(r.model.Quadratic, q)
		}
	}
	return nil
}

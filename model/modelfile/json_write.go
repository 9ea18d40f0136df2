package modelfile

import (
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

const formatName = "uso-exact-model/1"

// writeJSON writes m with one column, row or entry of Q to a line.
func writeJSON(file *syntax.Output, m *model.Model) {
	w := jsonWriter{file}
	sense := "minimize"
	if m.Maximize {
		sense = "maximize"
	}
	w.Print("{\n  \"format\": ", quoted(formatName), ",\n  \"name\": ", quoted(m.Name),
		",\n  \"sense\": ", quoted(sense), ",\n  \"objective_name\": ", quoted(m.ObjectiveName),
		",\n  \"constant\": ", w.number(m.Constant))
	columnNames := make([]string, len(m.Columns))
	w.list("columns", len(m.Columns), func(j int) {
		columnNames[j] = quoted(m.Columns[j].Name)
		column := &m.Columns[j]
		w.Print(`{"name": `, columnNames[j], `, "cost": `, w.number(column.Cost), w.bounds(column.Bounds), "}")
	})
	rows := syntax.NewByRow(len(m.Rows), len(m.Columns), func(j int) []model.Entry { return m.Columns[j].Entries })
	w.list("rows", len(m.Rows), func(i int) {
		w.Print(`{"name": `, quoted(m.Rows[i].Name), w.bounds(m.Rows[i].Bounds), `, "coefficients": {`)
		separator := ""
		for j, value := range rows.Terms(i) {
			w.Print(separator, columnNames[j], ": ", w.number(value))
			separator = ", "
		}
		w.Print("}}")
	})
	w.list("quadratic", len(m.Quadratic), func(k int) {
		q := m.Quadratic[k]
		w.Print(`{"first": `, columnNames[q.I], `, "second": `, columnNames[q.J], `, "value": `, w.number(q.Value), "}")
	})
	w.Print("\n}\n")
}

type jsonWriter struct{ *syntax.Output }

func (w jsonWriter) list(key string, count int, item func(int)) {
	w.Print(",\n  ", quoted(key), ": [")
	for k := range count {
		if k > 0 {
			w.Print(",")
		}
		w.Print("\n    ")
		item(k)
	}
	if count > 0 {
		w.Print("\n  ")
	}
	w.Print("]")
}

// number makes a string, which JSON libraries do not round.
func (w jsonWriter) number(x rational.Number) string { return `"` + w.Number(x) + `"` }

func (w jsonWriter) bounds(b model.Bounds) string {
	return `, "lower": ` + w.bound(b.Lower) + `, "upper": ` + w.bound(b.Upper)
}

func (w jsonWriter) bound(b model.Bound) string {
	if !b.Finite {
		return "null"
	}
	return w.number(b.Value)
}

// quoted returns text as a JSON string. Most names need no escape, and are spared the encoder.
func quoted(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return `"` + text + `"`
	}
	var encoded strings.Builder
	_ = files.WriteJSON(&encoded, text) // neither a string nor a Builder can fail
	return strings.TrimSuffix(encoded.String(), "\n")
}

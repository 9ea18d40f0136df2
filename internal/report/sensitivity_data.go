package report

import (
	"encoding/csv"
	"io"
	"slices"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// WriteJSON writes every number exactly, an infinity as null, and no key for what was not found.
func (v *Sensitivity) WriteJSON(w io.Writer) error {
	var o files.Object
	if m := v.Model; m != nil {
		o.Add("model", files.Object{
			{Key: "name", Value: m.Name}, {Key: "maximize", Value: m.Maximize},
			{Key: "columns", Value: len(m.Columns)}, {Key: "rows", Value: len(m.Rows)},
		})
	}
	o.Add("status", v.status())
	if v.Result == nil {
		o.Add("proves", "nothing")
	} else {
		o.Add("proves", v.Result.Proved.String())
	}
	if v.IsOptimal() {
		o.Add("objective", v.Result.Objective)
	}
	if v.Stopped != nil {
		o.Add("stopped", v.Stopped.Error())
	}
	o = append(o, RepairMembers(v.run(), v.Repair)...)
	for _, t := range v.tables() {
		o.Add(t.kind+"s", t.object())
	}
	if v.HasCurve() {
		o.Add("curve", v.curveObject())
	}
	return files.WriteJSON(w, o)
}

func (v *Sensitivity) status() string {
	if v.Result == nil {
		return "unknown"
	}
	return string(v.Result.Status)
}

func (t table) object() files.Object {
	var all files.Object
	for line, name := range t.names {
		var numbers files.Object
		for k, c := range t.cells[line] {
			if c != nil {
				numbers.Add(t.keys[k], numberOrNull(c.Bound))
			}
		}
		all.Add(name, numbers)
	}
	return all
}

func numberOrNull(b model.Bound) files.JSONValue {
	if !b.Finite {
		return nil
	}
	return files.Numeral(b.Value.String())
}

func (v *Sensitivity) curveObject() files.Object {
	c := v.Curve
	points := make([]files.Object, len(c.Points))
	for t, p := range c.Points {
		points[t] = files.Object{{Key: "at", Value: p.At}, {Key: "objective", Value: p.Objective}}
	}
	return files.Object{
		{Key: "current", Value: c.Current},
		{Key: "domain_from", Value: numberOrNull(c.Domain.Lower)},
		{Key: "domain_to", Value: numberOrNull(c.Domain.Upper)},
		{Key: "exact", Value: c.Exact},
		{Key: "points", Value: points},
	}
}

// WriteCSV writes a line for each column and row. Its numbers are decimals of
// the given digits, or exact fractions if that is 0.
func (v *Sensitivity) WriteCSV(w io.Writer, digits int) error {
	number := rational.Number.String
	if digits > 0 {
		number = func(x rational.Number) string { return x.Decimal(machine.Digits(v.run(), digits)) }
	}
	tables := v.tables()
	header := slices.Concat([]string{"kind", "name"}, tables[0].keys, tables[1].keys)
	var mark []string
	if v.IsRepaired() { // the file must not pass for the original's
		header, mark = append(header, "repaired"), []string{"true"}
	}
	out := csv.NewWriter(w)
	_ = out.Write(header) // an error shows again at the next record, or at the end
	for _, t := range tables {
		first := slices.Index(header, t.keys[0])
		for line, name := range t.names {
			record := make([]string, len(header)-len(mark))
			record[0], record[1] = t.kind, SpreadsheetText(name)
			for k, c := range t.cells[line] {
				record[first+k] = c.format(number)
			}
			if err := out.Write(append(record, mark...)); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}
